import type { BenchState } from "../../../server/bench/bench-state.ts";
import type { SteadyReading } from "../../../server/bench/steady-reading.ts";
import { api } from "../../client/api.ts";
import { changeDraft, chosenChannel, type Draft, draft, type WeighingStep } from "./draft.ts";

/** Why no reading can be captured now, if none can. */
export function obstacleTo({ source, recording, armed }: BenchState, earlier: Draft["source"]): string | null {
  if (source.kind === "replay") return "A replay cannot be calibrated. Connect the rig on the Rig page.";
  if (recording) return "A run is being recorded. Stop it on the Bench page first.";
  if (armed) return "The trigger is armed, and a weight would start a run. Disarm it on the Bench page first.";
  if (earlier && earlier.simulated !== source.simulated) {
    return `The readings so far are ${earlier.simulated ? "simulated" : "real"}, and the source now is not. Start over, or go back to ${earlier.name}.`;
  }
  return null;
}

/** Takes a step's reading. The simulator is given the step's weight for as long as that takes. */
export async function capture({ key, load }: WeighingStep, { source }: BenchState): Promise<void> {
  const hang = async (loadNm: number): Promise<unknown> =>
    source.kind === "simulator" && api("PUT", "/bench/simulated-load", { torqueNm: loadNm });
  await hang(load);
  try {
    const { raw, steady, simulated } = await api<SteadyReading>(
      "POST",
      `/bench/capture?channel=${chosenChannel().index}`,
    );
    changeDraft({
      readings: { ...draft.value.readings, [key]: { raw, steady } },
      source: { name: source.name, simulated: simulated || draft.value.source?.simulated === true },
    });
  } finally {
    await hang(0);
  }
}
