import type { CutPrediction } from "../../analysis/die/predict.ts";
import { loadIn } from "../../analysis/quantities/units.ts";
import { timeConstantS } from "../../analysis/signal/rc-filter.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { type Batch, indexAt, sliceBatch } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { PlotRange } from "../components/time-plot.tsx";

export type LiveView = ReturnType<typeof liveView>;

const USUAL_WINDOW_S = 30;
const MARGIN_S = 4;
/** A finished cut stays on screen this long. */
const HELD_S = 60;
/** A load that lasts longer is no cut, but an offset. */
const LONGEST_CUT_S = 180;
const SHOWN_POINTS = 1600;

/**
 * What the plot shows at one moment. Its times count from the start of a cut, or back from now. With no `windowS`, a
 * recording, a cut or a replay is shown whole.
 */
export function liveView(all: Batch, state: BenchState, prediction: CutPrediction | null, windowS: number | null) {
  const { load, recording, playback, rig } = state;
  const nowS = all.timeS[all.timeS.length - 1];
  const isRecent =
    load && nowS - (load.endS ?? nowS) < HELD_S && (load.endS ?? nowS) >= (recording?.originS ?? load.onsetS);
  // In converter counts, the zero itself is past the trigger's threshold.
  const cut = isRecent && loadIn(state.unit) ? load : null;

  // The prediction is placed so that it passes the trigger's threshold when the measurement did.
  const curve = prediction?.curve;
  const risen = Math.max(0, curve?.torqueNm.findIndex((torqueNm) => torqueNm >= rig.trigger.threshold) ?? 0);
  const leadS = (curve?.timeS[risen] ?? 0) + timeConstantS(rig.filter);
  const contactS = cut ? cut.onsetS - leadS : recording ? nowS : null;
  const expectedEndS = contactS !== null && curve ? contactS + curve.timeS[curve.timeS.length - 1] + MARGIN_S : nowS;

  let span: PlotRange | null = null;
  if (windowS === null && playback) {
    const startS = playback.startS;
    span = [startS, startS + Math.max(playback.durationS, 1e-3)];
  } else if (windowS === null && recording?.originS != null) {
    span = [recording.originS, Math.max(nowS, expectedEndS, recording.originS + USUAL_WINDOW_S)];
  } else if (windowS === null && cut && (cut.endS ?? nowS) - cut.onsetS < LONGEST_CUT_S) {
    const startS = cut.onsetS - leadS - MARGIN_S;
    span = [startS, Math.max(nowS, expectedEndS, startS + USUAL_WINDOW_S)];
  }
  const [fromS, toS] = span ?? [nowS - (windowS ?? USUAL_WINDOW_S), nowS];
  const zeroS = span ? fromS : nowS;

  const visible = sliceBatch(all, Math.max(0, indexAt(all.timeS, fromS) - 1), indexAt(all.timeS, toS) + 1);
  const { timeS, columns } = thinTo(visible, SHOWN_POINTS, toS - fromS);
  return {
    points: { timeS: timeS.map((atS) => atS - zeroS), columns: columns.map((column) => column.slice()) },
    gaps: state.gaps.map((gap) => ({ ...gap, fromS: gap.fromS - zeroS, toS: gap.toS - zeroS })),
    predicted:
      curve && contactS !== null
        ? {
            x: curve.timeS.map((atS) => atS + contactS - zeroS),
            y: curve.torqueNm.map((value) => value * (cut?.sign ?? 1)),
          }
        : null,
    xRange: [fromS - zeroS, toS - zeroS] as PlotRange,
    xLabel: span ? msg`Time, s` : msg`Time before now, s`,
  };
}
