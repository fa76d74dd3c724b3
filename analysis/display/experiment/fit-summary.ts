import type { Fit } from "../../experiment/fit-result.ts";
import type { Prediction } from "../../experiment/prediction.ts";
import type { Block, Section } from "../blocks.ts";
import { conclusionSection, predictionsSection } from "./sections/conclusion.ts";
import { equationsSection } from "./sections/equations.ts";
import { residualsSection } from "./sections/residuals.ts";
import { testsSection } from "./sections/tests.ts";

/** A fit's sections around the charts that it is given. The terminal gives none, and so starts faster. */
export function fitSummary(
  fit: Fit,
  chosen?: Prediction,
  effectCharts: Block[] = [],
  residualCharts: Block[] = [],
): Section[] {
  return [
    conclusionSection(fit),
    equationsSection(fit),
    testsSection(fit),
    { heading: "Effects", blocks: effectCharts },
    predictionsSection(fit, chosen),
    residualsSection(fit, residualCharts),
  ].filter(({ blocks }) => blocks.length > 0);
}
