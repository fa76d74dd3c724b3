import type { VNode } from "preact";
import type { CutPlace } from "../../server/experiments/run-places.ts";
import { useApi } from "../client/api.ts";

interface RunUsesProps {
  id: string;
  /** The name of the run's tool. */
  tool?: string;
  /** How many cuts the run has. */
  cuts?: number;
}

/** A run's tool, and the experiments' rows in which its cuts stand or stood. */
export function RunUses({ id, tool, cuts = 1 }: RunUsesProps): VNode | null {
  const places = useApi<CutPlace[]>(`/runs/${id}/places`).value ?? [];
  if (places.length === 0 && !tool) return null;
  return (
    <div class="row plot-tools">
      {tool && (
        <span>
          Tool: <a href={`/tools?name=${encodeURIComponent(tool)}`}>{tool}</a>
        </span>
      )}
      {places.map(({ experiment, name, row, cut, state, reason }) => (
        <span>
          {cuts > 1 || cut > 0 ? `Cut ${cut + 1}: ` : "Experiment: "}
          <a href={`/experiments/${experiment}`}>{name}</a>, row {row}{" "}
          {state !== "fills" && (
            <>
              <span class="badge warning">{state === "rejected" ? "Rejected" : "Excluded"}</span> {reason}
            </>
          )}
        </span>
      ))}
    </div>
  );
}
