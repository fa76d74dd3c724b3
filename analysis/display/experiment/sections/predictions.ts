import { type Fit, finalModel } from "../../../experiment/fit/fit-result.ts";
import { type Prediction, rowsAt } from "../../../experiment/fit/prediction.ts";
import type { SeveralFits } from "../../../experiment/fit/several-responses.ts";
import { settingText } from "../../../experiment/model/variables.ts";
import { type Notice, noticesOf, noticeTexts } from "../../../quantities/notice.ts";
import { fixed } from "../../../quantities/wording.ts";
import { joined, listed, msg } from "../../../wording/message.ts";
import { type Block, figure, itemTable, type Section, sectionOf, tableBlocks } from "../../blocks.ts";
import { axisLabel, foundText, responseCells, responseRange, responseText } from "./cells.ts";

const FAULTS = {
  curve: msg`The response is curved and the equation is not, so between the levels its value may be far off, and has no interval.`,
  impossible: msg`The equation gives zero or less here, which no measurement did, so it does not hold at this setting.`,
};

/** What a reader must know of a prediction. */
export function predictionDoubts(fit: Fit, { outside, fault, measured }: Prediction): Notice[] {
  const labels = fit.factors.filter(({ name }) => outside.includes(name)).map(({ label }) => label);
  const instead = msg`The equation does not hold at this setting, so the value is the mean of what was measured there.`;
  return noticesOf({
    "outside-tested":
      labels.length > 0 && msg`Outside the tested range, where the equation may not hold: ${listed(labels)}.`,
    "equation-fails": fault && (measured ? instead : FAULTS[fault]),
  });
}

export function predictionTable(fit: Fit, chosen: Prediction): Block[] {
  const columns = [msg`Setting`, axisLabel(fit.response), msg`The mean there, 95%`, msg`One new measurement, 95%`];
  const setting = settingText(fit.factors, chosen.levels) || msg`any @@ setting`;
  const ranges = [chosen.confidence, chosen.prediction].map((ends) => responseRange(fit, ends));
  return tableBlocks(msg`At the chosen setting`, columns, [[setting, responseCells(fit)(chosen.value), ...ranges]]);
}

export function predictionSection(fit: Fit, chosen: Prediction): Section {
  return sectionOf(msg`Prediction`, predictionTable(fit, chosen), joined(noticeTexts(predictionDoubts(fit, chosen))));
}

const GOALS = { lowest: msg`lowest @@ a goal`, highest: msg`highest @@ a goal` };

export function compromiseSection({ fits, best, warnings }: SeveralFits): Section {
  const heading = msg`Best compromise`;
  const [first] = fits;
  const responses = fits.map(({ response }) => response.label);
  const labels = listed(responses, 12);
  if (!best) {
    const isFlat = fits.every((fit) => finalModel(fit).terms.every(({ kind }) => kind !== "effect"));
    const reason = isFlat
      ? msg`There is no best compromise, since none of the equations of ${labels} holds a factor.`
      : msg`There is no compromise of ${labels}: at every setting, one of them is as far from its goal as the worst measurement, or further.`;
    return sectionOf(heading, reason, warnings);
  }
  const open = first.factors.filter((_, index) => best.levels[index] === null).map(({ label }) => label);
  return sectionOf(
    heading,
    joined([
      msg`Within what was tested, the best compromise of ${labels} is at ${foundText(first, best.levels)}, with a desirability of ${fixed(best.desirability, 2)}.`,
      open.length > 0 && msg`No equation has a term for ${listed(open)}, so they cannot say which level is best there.`,
      rowsAt(first, best.levels).length === 0 && msg`That setting was not itself cut, so confirm it with a cut.`,
    ]),
    itemTable(msg`The responses at that setting`, best.responses, [
      [msg`Response`, (_, at) => axisLabel(fits[at].response)],
      [msg`Goal`, ({ goal }, at) => (typeof goal === "number" ? responseText(fits[at], goal) : GOALS[goal])],
      [msg`Measured range`, ({ range }, at) => responseRange(fits[at], range)],
      [msg`Predicted`, ({ predicted }, at) => responseCells(fits[at])(predicted.value)],
      [msg`95% confidence`, ({ predicted }, at) => responseRange(fits[at], predicted.confidence)],
      [msg`Desirability`, ({ desirability }) => figure(desirability, 2)],
    ]),
    joined([
      msg`A response's desirability runs in a straight line from 0 at the worst value that was measured to 1 at the best, or at its target.`,
      msg`The compromise has the highest geometric mean of them, with equal weights.`,
    ]),
    warnings,
  );
}
