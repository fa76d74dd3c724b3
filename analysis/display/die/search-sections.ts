import type { Candidate, Search } from "../../die/search.ts";
import { counted, significant } from "../../quantities/numbers.ts";
import { type Cell, figure, type Section } from "../blocks.ts";
import type { Chart, Point } from "../chart.ts";

const LISTED = 15;

function tradeOffChart(dies: Candidate[]): Chart {
  const pointsOf = (some: Candidate[]): Point[] =>
    some.flatMap(({ totalTorqueNm, worstImbalance }) =>
      worstImbalance === null ? [] : [[totalTorqueNm, 100 * worstImbalance]],
    );
  return {
    title: "Torque against imbalance",
    x: { label: "M_total, N·m" },
    y: { label: "Worst imbalance, %" },
    marks: [
      {
        kind: "dots",
        name: "Beaten by another die",
        tone: "muted",
        hollow: true,
        points: pointsOf(dies.filter((die) => !die.unbeaten)),
      },
      { kind: "dots", name: "Unbeaten", points: pointsOf(dies.filter((die) => die.unbeaten)) },
    ],
  };
}

/** `linkTo` gives the address of a die on the Die page. */
export function searchSections({ searched, dies }: Search, linkTo?: (die: Candidate) => string): Section[] {
  const heading = `${dies.length} of ${counted(searched, "die")} within the limits`;
  if (dies.length === 0)
    return [{ heading, blocks: [{ kind: "paragraph", text: "Loosen a limit, or search beyond the tested ranges." }] }];
  const rows = dies.map(({ lands, chamferDeg, rakeDeg, ...die }, index): Cell[] => [
    figure(index + 1),
    { text: `z = ${lands}, κ_r = ${chamferDeg}°, γ_p = ${significant(rakeDeg)}°`, href: linkTo?.(dies[index]) },
    figure(die.kc, 0),
    figure(die.totalTorqueNm, 2),
    figure(die.worstImbalance && 100 * die.worstImbalance, 1),
    figure(die.chamferLengthMm, 2),
    [die.unbeaten && "unbeaten", die.extrapolated && "untested"].filter(Boolean).join(", "),
  ]);
  const columns = ["Rank", "Die", "k_c, N/mm²", "M_total, N·m", "Worst imbalance, %", "Chamfer length, mm", "Note"];
  return [
    {
      heading,
      blocks: [
        { kind: "chart", chart: tradeOffChart(dies) },
        {
          kind: "table",
          caption: dies.length > LISTED ? `The best ${LISTED}, and every unbeaten die` : "",
          columns,
          rows: rows.filter((_, index) => index < LISTED || dies[index].unbeaten),
        },
        {
          kind: "paragraph",
          text: "A die is unbeaten if no other is as good in torque, imbalance and chamfer length at once.",
        },
      ],
    },
  ];
}
