import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import { type Block, type Section, tableBlocks } from "../../../analysis/display/blocks.ts";
import { methodBlocks } from "../../../analysis/display/cut/method.ts";
import { describeCalibration } from "../../../analysis/display/set-up.ts";
import { significant } from "../../../analysis/quantities/numbers.ts";
import type { OperationId } from "../../../analysis/quantities/quantity.ts";
import { operationIn } from "../../../analysis/quantities/quantity.ts";
import type { Sheet } from "../read-sheet.ts";
import { isKept, rowsText, type SheetRow } from "../sheet-rows.ts";
import { linesByRows, type RowCut } from "./provenance.ts";

const paragraph = (text: string): Block => ({ kind: "paragraph", text });

/** How the rows' values were got, as far as we got them. */
export function measurementSection({ rows }: Sheet, cuts: RowCut[]): Section {
  const derived = rows.filter(({ entry }) => entry?.kind === "typed" && entry.value === null).filter(isKept);
  const operationsOf = (some: SheetRow[]): OperationId[] => [...new Set(some.map(({ actual }) => operationIn(actual)))];
  const ofCuts = operationsOf(cuts.map(({ row }) => row));
  const hasByHand = cuts.some(({ row }) => row.byHand);
  const formulas = operationsOf(derived)
    .filter((operation) => !ofCuts.includes(operation))
    .flatMap((operation) => methodBlocks(operation).slice(1));
  const typed = `M_cut was given as a number, and k_c worked out from it, in ${rowsText(derived)}.`;
  return {
    heading: "How the cuts were measured",
    blocks: [
      ...ofCuts.flatMap((operation, index) => methodBlocks(operation, hasByHand && index === 0)),
      ...(derived.length > 0 ? [paragraph(typed), ...formulas] : []),
    ],
  };
}

export function uncertaintySection({ response }: Sheet, cuts: RowCut[]): Section {
  const heading = "Calibration and uncertainty";
  if (cuts.length === 0) return { heading, blocks: [] };
  const shares = cuts.flatMap(({ row: { kcUncertainty, value } }) =>
    response.measure === "kc" && kcUncertainty !== null && value ? (100 * kcUncertainty) / value : [],
  );
  const [least, most] = [Math.min(...shares), Math.max(...shares)].map((share) => significant(share, 2));
  const unstated = cuts.filter(({ run }) => run.channels[0].calibration?.uncertainty == null).map(({ row }) => row);
  const nominal = cuts
    .map(({ row }) => row)
    .filter(({ actual }) => operationFor(actual).sizes && (actual.blankMm ?? actual.areaMm2) === undefined);
  const sentences = [
    shares.length > 0 &&
      `The standard uncertainty of one cut's k_c is ${least === most ? least : `${least} to ${most}`}%. It takes in the reading of the curve, the calibration and, for a die, the blank's diameter.`,
    unstated.length > 0 &&
      `No uncertainty of calibration is known for ${rowsText(unstated)}, so none is included there.`,
    shares.length > 0 &&
      nominal.length > 0 &&
      `The blank was not measured in ${rowsText(nominal)}, so its usual range is allowed for. Measuring it would narrow the uncertainty.`,
  ];
  return {
    heading,
    blocks: [
      ...tableBlocks(
        "The calibration of the runs",
        ["Rows", "Calibration"],
        linesByRows(cuts, (run) => [describeCalibration(run.channels[0])]),
      ),
      paragraph(sentences.filter(Boolean).join(" ")),
    ],
  };
}
