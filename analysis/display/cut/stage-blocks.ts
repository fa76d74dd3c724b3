import { channelLabel, channelName, channelsOf } from "../../cut/model/channel-measure.ts";
import type { ChannelFigures } from "../../cut/model/cut.ts";
import { advancingS, type Cut, highestLevel } from "../../cut/model/cut.ts";
import { asRead } from "../../cut/model/figures.ts";
import { OPERATIONS } from "../../cut/operations/operations.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { loadIn } from "../../quantities/units.ts";
import { labelWithUnit, significant, unitText, withUnit } from "../../quantities/wording.ts";
import { joined, listed, msg, type Sentence, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import type { Section } from "../blocks.ts";
import { type Block, type Cell, chartBlocks, type Fact, figure, knownFact, tableBlocks, textOf } from "../blocks.ts";
import { spectrumChart } from "./charts.ts";
import { channelCell, loadCell, loadFact } from "./result-facts.ts";

/** One paragraph of those notes that apply. */
export function noteBlocks(notes: Sentence[]): Block[] {
  return notes.some(Boolean) ? [{ kind: "paragraph", text: joined(notes) }] : [];
}

/** What there is to say of a cut beyond its result. A section may be empty. */
export function detailSections(cut: Cut, conditions: Conditions): Section[] {
  return [
    { heading: msg`Stages and work`, blocks: cut.curve ? stageBlocks(cut, conditions) : [] },
    { heading: msg`Uncertainty of k_c`, blocks: uncertaintyBlocks(cut, conditions) },
    { heading: msg`Sizing turns`, blocks: sizingBlocks(cut) },
    { heading: msg`Pulsation`, blocks: pulsationBlocks(cut, conditions) },
  ];
}

function hertzFact(label: Words, frequencyHz?: number | null): Fact[] {
  return frequencyHz ? [{ label, cell: { text: significant(frequencyHz, 3), value: frequencyHz }, unit: "Hz" }] : [];
}

function stageBlocks(cut: Cut, conditions: Conditions): Block[] {
  const { unit, cuttingLevel, levelUncertainty, kc } = cut;
  const { staging, equations, loads } = OPERATIONS[cut.operation];
  const { feedMmRev, teeth } = conditions;
  const facts = [
    ...(cut.steadyLevel === null ? [loadFact(cut, staging.words.peak, cut.peak, cut.isClipped)] : []),
    ...knownFact(msg`Groove area f`, cut.areaMm2, "mm²"),
    ...knownFact(msg`Work @@ energy`, cut.workJ, msg`J`),
    ...knownFact(msg`Power`, cut.powerW, "W"),
    ...knownFact(msg`Length cut`, cut.lengthMm, "mm"),
  ];
  const [low, high] = [-2, 2].map((times) =>
    textOf(loadCell(Number(cuttingLevel) + times * levelUncertainty, highestLevel(cut))),
  );
  const equation = kc !== null && equations[loads.indexOf(loadIn(unit)?.load ?? "torque")];
  return [
    ...(facts.length > 0 ? [{ kind: "facts", facts } as const] : []),
    ...(equation ? [{ kind: "equation", text: equation } as const] : []),
    ...noteBlocks([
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
    ...stageTables(cut, conditions),
  ];
}

function stageTables(cut: Cut, { rpm }: Conditions): Block[] {
  const times = (fromS: number, toS: number) => [fromS, toS, toS - fromS].map((seconds) => figure(seconds, 2));
  const names = cut.stages.map(({ name }) => name);
  const columns = [msg`From, s`, msg`To, s`, msg`Length, s`];
  return [
    ...tableBlocks(
      msg`Stages`,
      [msg`Stage`, ...columns, ...(rpm === undefined ? [] : [msg`Revolutions`])],
      cut.stages.map(({ stage, name, fromS, toS }) => [
        msg`${stage}. ${name}`,
        ...times(fromS, toS),
        ...(rpm === undefined ? [] : [figure((advancingS(cut, fromS, toS) * rpm) / 60, 2)]),
      ]),
    ),
    ...tableBlocks(
      msg`Left out of the fit, and shaded on the chart`,
      [msg`What happened`, ...columns],
      cut.leftOut.map(({ name, fromS, toS }) => [name, ...times(fromS, toS)]),
    ),
    ...channelTable(cut, msg`Each channel's mean in each stage`, names, (channel) =>
      channel.stageMeans.map((mean) => channelCell(cut, channel, mean)),
    ),
  ];
}

function uncertaintyBlocks({ kc, kcUncertainty, kcBudget: budget }: Cut, { areaMm2 }: Conditions): Block[] {
  if (kc === null || budget === null) return [];
  const row = (cause: Words, part: number | null): Cell[] => [
    cause,
    figure(part, kc < 100 ? undefined : 1),
    figure(part && (100 * part) / kc, 2),
  ];
  const blank = significant(budget.blankMm, 2);
  const ofBlank =
    areaMm2 === undefined
      ? msg`The blank's diameter, ± ${blank} mm`
      : msg`The blank's diameter, ± ${blank} mm, with f as given`;
  return tableBlocks(
    msg`Standard uncertainties. Twice the combined one covers about 95% of cases.`,
    [msg`Cause`, unitText("N/mm²"), msg`% of k_c`],
    [
      row(msg`The reading of M_cut`, budget.fit),
      row(
        budget.calibration === null ? msg`Calibration: not stated, so left out` : msg`Calibration`,
        budget.calibration,
      ),
      row(ofBlank, budget.blank),
      row(msg`Combined`, kcUncertainty),
    ],
  );
}

function sizingBlocks(cut: Cut): Block[] {
  return tableBlocks(
    msg`Each sizing turn's share of M_sizing, in the order that they enter`,
    [msg`Turn @@ of a thread`, msg`Share, %`, labelWithUnit(msg`Torque`, cut.unit)],
    (cut.sizingShares ?? []).map((share, turn) => [
      String(turn + 1),
      figure(100 * share, 0),
      loadCell(share * Number(asRead(cut, "sizingTorqueNm")), highestLevel(cut)),
    ]),
  );
}

function pulsationBlocks(cut: Cut, conditions: Conditions): Block[] {
  const { pulsation, spectrum } = cut;
  const { rpm, lands, teeth } = conditions;
  if (!pulsation) return [];
  const facts = [
    loadFact(cut, msg`RMS`, pulsation.rms),
    { label: msg`Share of the level`, cell: figure(pulsation.percent, 1), unit: "%" },
    ...hertzFact(msg`Strongest frequency`, pulsation.frequencyHz),
    ...hertzFact(msg`Spindle frequency`, rpm && rpm / 60),
    ...hertzFact(lands ? msg`Land frequency` : msg`Tooth frequency`, rpm && ((lands ?? teeth ?? 0) * rpm) / 60),
  ];
  return [{ kind: "facts", facts }, ...chartBlocks([spectrum && spectrumChart(spectrum, conditions, cut.unit)])];
}

function channelTable(cut: Cut, caption: Words, columns: Words[], cells: (channel: ChannelFigures) => Cell[]): Block[] {
  const channels = cut.channels.length > 1 ? channelsOf(cut) : [];
  return tableBlocks(
    caption,
    [msg`Channel`, ...columns],
    channels.map((channel) => [channelLabel(channel), ...cells(channel)]),
  );
}

/** Empty for a lone channel. */
export function channelBlocks(cut: Cut): Block[] {
  const forces = cut.resultant && listed(cut.resultant.of.map((name) => channelName({ name })));
  const caption = forces
    ? msg`Each above its own zero. The resultant is of ${forces}, sample by sample.`
    : msg`Each above its own zero`;
  return channelTable(cut, caption, [msg`Mean`, msg`Peak`, msg`Pulsation, RMS`, msg`Zero`], (channel) =>
    (["mean", "peak", "pulsation", "zero"] as const).map((key) =>
      channelCell(cut, channel, channel[key], channel.isClipped && key !== "zero"),
    ),
  );
}
