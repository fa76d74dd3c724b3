import { channelLabel, channelName, channelsOf } from "../../cut/model/channel-measure.ts";
import { advancingS, type ChannelFigures, type Cut, highestLevel } from "../../cut/model/cut.ts";
import { asRead } from "../../cut/model/figures.ts";
import { OPERATIONS } from "../../cut/operations/operations.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { loadIn } from "../../quantities/units.ts";
import { labelWithUnit, significant, unitText, withUnit } from "../../quantities/wording.ts";
import { joined, listed, msg, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import { asBlocks, type Block, digitsCell, figure, type ItemColumn, itemTable, knownFact, textOf } from "../blocks.ts";
import { spectrumChart } from "./charts.ts";
import { channelCell, loadCell, loadFact } from "./result-facts.ts";

export function stageBlocks(cut: Cut, conditions: Conditions): Block[] {
  const { unit, cuttingLevel, levelUncertainty, kc } = cut;
  const { staging, equations, loads } = OPERATIONS[cut.operation];
  const { feedMmRev, teeth } = conditions;
  const [low, high] = [-2, 2].map((times) =>
    textOf(loadCell(Number(cuttingLevel) + times * levelUncertainty, highestLevel(cut))),
  );
  const equation = kc !== null && equations[loads.indexOf(loadIn(unit)?.load ?? "torque")];
  return asBlocks(
    cut.steadyLevel === null && loadFact(cut, staging.words.peak, cut.peak, cut.isClipped),
    knownFact(msg`Groove area f`, cut.areaMm2, "mm²"),
    knownFact(msg`Work @@ energy`, cut.workJ, msg`J`),
    knownFact(msg`Power`, cut.powerW, "W"),
    knownFact(msg`Length cut`, cut.lengthMm, "mm"),
    equation && { kind: "equation", text: equation },
    joined([
      cut.kcUncertainty !== null &&
        !cut.kcBudget &&
        !cut.kcNote &&
        msg`The ± is a standard uncertainty, with the sizes taken as exact.`,
      cuttingLevel !== null &&
        !cut.isClipped &&
        english(low) !== english(high) &&
        msg`M_cut's 95% interval is ${low} to ${withUnit(high, unit)}.`,
      feedMmRev !== undefined &&
        teeth !== undefined &&
        msg`The feed is taken as a revolution's, which is ${significant(feedMmRev / teeth)} mm a tooth.`,
      cut.chamferedBlank && msg`The quick entry shows a chamfered blank.`,
    ]),
    stageTables(cut, conditions),
  );
}

const TIME_COLUMNS: ItemColumn<{ fromS: number; toS: number }>[] = [
  [msg`From, s`, ({ fromS }) => figure(fromS, 2)],
  [msg`To, s`, ({ toS }) => figure(toS, 2)],
  [msg`Length, s`, ({ fromS, toS }) => figure(toS - fromS, 2)],
];

function stageTables(cut: Cut, { rpm }: Conditions): Block[] {
  const means = cut.stages.map(
    ({ name }, stage): ItemColumn<ChannelFigures> => [name, (each) => channelCell(cut, each, each.stageMeans[stage])],
  );
  return [
    ...itemTable(msg`Stages`, cut.stages, [
      [msg`Stage`, ({ stage, name }) => msg`${stage}. ${name}`],
      ...TIME_COLUMNS,
      rpm !== undefined && [msg`Revolutions`, ({ fromS, toS }) => figure((advancingS(cut, fromS, toS) * rpm) / 60, 2)],
    ]),
    ...itemTable(msg`Left out of the fit, and shaded on the chart`, cut.leftOut, [
      [msg`What happened`, ({ name }) => name],
      ...TIME_COLUMNS,
    ]),
    ...channelTable(cut, msg`Each channel's mean in each stage`, means),
  ];
}

export function uncertaintyBlocks({ kc, kcUncertainty, kcBudget: budget }: Cut, { areaMm2 }: Conditions): Block[] {
  if (kc === null || budget === null) return [];
  const blank = significant(budget.blankMm, 2);
  const ofBlank =
    areaMm2 === undefined
      ? msg`The blank's diameter, ± ${blank} mm`
      : msg`The blank's diameter, ± ${blank} mm, with f as given`;
  const causes: [Words, number | null][] = [
    [msg`The reading of M_cut`, budget.fit],
    [budget.calibration === null ? msg`Calibration: not stated, so left out` : msg`Calibration`, budget.calibration],
    [ofBlank, budget.blank],
    [msg`Combined`, kcUncertainty],
  ];
  return itemTable(msg`Standard uncertainties. Twice the combined one covers about 95% of cases.`, causes, [
    [msg`Cause`, ([cause]) => cause],
    [unitText("N/mm²"), ([, part]) => figure(part, kc < 100 ? undefined : 1)],
    [msg`% of k_c`, ([, part]) => figure(part && (100 * part) / kc, 2)],
  ]);
}

export function sizingBlocks(cut: Cut): Block[] {
  const sizing = Number(asRead(cut, "sizingTorqueNm"));
  return itemTable(msg`Each sizing turn's share of M_sizing, in the order that they enter`, cut.sizingShares ?? [], [
    [msg`Turn @@ of a thread`, (_, turn) => String(turn + 1)],
    [msg`Share, %`, (share) => figure(100 * share, 0)],
    [labelWithUnit(msg`Torque`, cut.unit), (share) => loadCell(share * sizing, highestLevel(cut))],
  ]);
}

export function pulsationBlocks(cut: Cut, conditions: Conditions): Block[] {
  const { pulsation, spectrum } = cut;
  const { rpm, lands, teeth } = conditions;
  if (!pulsation) return [];
  const frequencies = [
    { label: msg`Strongest frequency`, atHz: pulsation.frequencyHz },
    { label: msg`Spindle frequency`, atHz: rpm && rpm / 60 },
    { label: lands ? msg`Land frequency` : msg`Tooth frequency`, atHz: rpm && ((lands ?? teeth ?? 0) * rpm) / 60 },
  ];
  return asBlocks(
    loadFact(cut, msg`RMS`, pulsation.rms),
    { label: msg`Share of the level`, cell: figure(pulsation.percent, 1), unit: "%" },
    frequencies.flatMap(({ label, atHz }) => (atHz ? { label, cell: digitsCell(atHz, 3), unit: "Hz" } : [])),
    spectrum && spectrumChart(spectrum, conditions, cut.unit),
  );
}

function channelTable(cut: Cut, caption: Words, columns: ItemColumn<ChannelFigures>[]): Block[] {
  return itemTable(caption, cut.channels.length > 1 ? channelsOf(cut) : [], [[msg`Channel`, channelLabel], ...columns]);
}

/** Empty for a lone channel. */
export function channelBlocks(cut: Cut): Block[] {
  const forces = cut.resultant && listed(cut.resultant.of.map((name) => channelName({ name })));
  const caption = forces
    ? msg`Each above its own zero. The resultant is of ${forces}, sample by sample.`
    : msg`Each above its own zero`;
  return channelTable(cut, caption, [
    [msg`Mean`, (each) => channelCell(cut, each, each.mean, each.isClipped)],
    [msg`Peak`, (each) => channelCell(cut, each, each.peak, each.isClipped)],
    [msg`Pulsation, RMS`, (each) => channelCell(cut, each, each.pulsation, each.isClipped)],
    [msg`Zero`, (each) => channelCell(cut, each, each.zero)],
  ]);
}
