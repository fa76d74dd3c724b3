import type { VNode } from "preact";
import type { DieAnalysis } from "../../analysis/die/analyse-die.ts";
import type { Search } from "../../analysis/die/search.ts";
import { warningBlocks } from "../../analysis/display/blocks.ts";
import { curveChart, grooveChart, landChart, phaseChart } from "../../analysis/display/die/charts.ts";
import { drawGroove } from "../../analysis/display/die/draw-groove.ts";
import { dieSections, imbalanceText, searchSections } from "../../analysis/display/die/sections.ts";
import { fixed } from "../../analysis/quantities/numbers.ts";
import { asTyped } from "../../analysis/quantities/typed-inputs.ts";
import { msg } from "../../analysis/wording/message.ts";
import { Blocks, Sections } from "../components/blocks.tsx";
import { Card, Stat } from "../components/card.tsx";
import { ChartView } from "../components/chart-view.tsx";
import type { FormProps } from "../components/inputs-form.tsx";
import { queryOf } from "./typed-die.ts";

export function ModelView({ analysis }: { analysis: DieAnalysis }): VNode {
  const { figures, sweep, teeth, warnings } = analysis;
  return (
    <>
      <Card>
        <div class="stats">
          <Stat label={msg`M_cut`} value={fixed(figures.cuttingTorqueNm, 2)} unit="N·m" />
          <Stat label={msg`M_total`} value={fixed(figures.totalTorqueNm, 2)} unit="N·m" />
          <Stat label="k_c" value={fixed(figures.kc, 0)} unit="N/mm²" />
          <Stat label={msg`Groove area f`} value={fixed(figures.areaMm2, 4)} unit="mm²" />
          <Stat label={msg`Teeth`} value={String(teeth.length)} />
          <Stat label={msg`Imbalance`} value={imbalanceText(figures.imbalance)} unit="%" />
          <Stat label={msg`Worst phase`} value={imbalanceText(sweep.worst.imbalance)} unit="%" />
        </div>
      </Card>
      <div class="die-pictures">
        <Card class="groove">
          <ChartView chart={grooveChart(analysis)} draw={(canvas) => drawGroove(analysis.die, teeth, canvas)} />
        </Card>
        {[landChart, curveChart, phaseChart].map((chartOf, index) => (
          <Card key={index}>
            <ChartView chart={chartOf(analysis)} />
          </Card>
        ))}
        {warnings.length > 0 && (
          <div class="stack die-warnings">
            <Blocks blocks={warningBlocks(warnings)} />
          </div>
        )}
      </div>
      <Sections sections={dieSections(analysis)} />
    </>
  );
}

export function SearchView({ search, typed }: Pick<FormProps, "typed"> & { search: Search }): VNode {
  // A given k_c belongs to one die, so each link takes the value that was carried to its own.
  const sections = searchSections(search, ({ lands, chamferDeg, rakeDeg, kc }) => {
    const die = { lands, chamferDeg, rakeDeg, ...(typed.kc && { kc: kc.toFixed(1) }) };
    return `/die${queryOf({ ...typed, ...asTyped(die) })}`;
  });
  return (
    <>
      <Blocks blocks={warningBlocks(search.warnings)} />
      <Sections sections={sections} />
    </>
  );
}
