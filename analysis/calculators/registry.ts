import { msg, type Words } from "../wording/message.ts";
import { cuttingSpeed } from "./die-aids/cutting-speed.ts";
import { edgeClearance, edgeRake } from "./die-aids/edge-angles.ts";
import { threadInspection } from "./die-aids/thread-inspection.ts";
import { toolAngles } from "./die-aids/tool-angles.ts";
import { drillRunout } from "./operations/drill-runout.ts";
import { drilling } from "./operations/drilling/drilling.ts";
import { forceReaming } from "./operations/force-reaming/force-reaming.ts";
import { milling } from "./operations/milling/milling.ts";
import { toolStability } from "./operations/tool-stability/tool-stability.ts";
import { turning } from "./operations/turning/turning.ts";
import type { Calculator } from "./working/working.ts";

/** A calculator listed here has its command, its route and its form. */
export const CALCULATOR_GROUPS: { title: Words; calculators: Calculator[] }[] = [
  {
    title: msg`Threading dies`,
    calculators: [toolAngles, edgeRake, edgeClearance, cuttingSpeed, threadInspection],
  },
  {
    title: msg`Other operations`,
    calculators: [turning, drilling, milling, forceReaming, toolStability, drillRunout],
  },
];

export const CALCULATORS: Calculator[] = CALCULATOR_GROUPS.flatMap(({ calculators }) => calculators);
