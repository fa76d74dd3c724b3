import type { Fit } from "../../experiment/fit-result.ts";
import type { Prediction } from "../../experiment/prediction.ts";
import type { SeveralFits } from "../../experiment/several-responses.ts";
import { asAppendix, type Block, type Section } from "../blocks.ts";
import { againstSections } from "./against-sections.ts";
import { compromiseSection } from "./sections/compromise.ts";
import { conclusionSection, isListing } from "./sections/conclusion.ts";
import { equationsSection } from "./sections/equations.ts";
import { groupsSection, levelsSection, signalToNoiseSection } from "./sections/levels.ts";
import { predictionsSection } from "./sections/predictions.ts";
import { residualsSection } from "./sections/residuals.ts";
import { testsSection } from "./sections/tests.ts";

export type FitCharts = Partial<Record<"groups" | "effects" | "ratios" | "residuals", Block[]>>;

/** A fit's sections around the charts that it is given. The terminal gives none, and so starts faster. */
export function fitSummary(fit: Fit, chosen?: Prediction, charts: FitCharts = {}): Section[] {
  const { groups = [], effects = [], ratios = [], residuals = [] } = charts;
  const first = [conclusionSection(fit), groupsSection(fit, groups)];
  const drawn = { heading: "Effects", blocks: effects };
  const sections = fit.against
    ? [
        ...againstSections(fit, fit.against),
        first[1],
        ...asAppendix([testsSection(fit), residualsSection(fit, residuals)]),
      ]
    : isListing(fit)
      ? [...first, drawn]
      : [
          ...first,
          equationsSection(fit),
          testsSection(fit),
          levelsSection(fit),
          drawn,
          signalToNoiseSection(fit, ratios),
          predictionsSection(fit, chosen),
          residualsSection(fit, residuals),
        ];
  return sections.filter(({ blocks }) => blocks.length > 0);
}

/** The compromise and each response's conclusion come first, and then the details of each in turn. */
export function severalSummary(
  several: SeveralFits,
  sectionsOf: (fit: Fit, place: number) => Section[],
): { conclusions: Section[]; details: Section[] } {
  const each = several.fits.map((fit, place) =>
    sectionsOf(fit, place).map((section) => ({ ...section, heading: `${section.heading}: ${fit.response.label}` })),
  );
  return {
    conclusions: [compromiseSection(several), ...each.map(([conclusion]) => conclusion)],
    details: each.flatMap((sections) => sections.slice(1)),
  };
}
