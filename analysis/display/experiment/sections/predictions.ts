import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { finalModel, type Prediction, rowsAt } from "../../../experiment/fit/prediction.ts";
import type { SeveralFits } from "../../../experiment/fit/several-responses.ts";
import { settingText } from "../../../experiment/model/factor.ts";
import { fixed } from "../../../quantities/numbers.ts";
import { listed, msg, type Words } from "../../../wording/message.ts";
import { figure, type Section, tableBlocks, warningBlocks } from "../../blocks.ts";
import { axisLabel, foundText, paragraphOf, rangeText, responseCells, responseText } from "./cells.ts";

/** What a reader must know of a prediction. */
export function predictionDoubts(fit: Fit, { outside, fault, measured }: Prediction): Words[] {
  const labels = fit.factors.filter(({ name }) => outside.includes(name)).map(({ label }) => label);
  const doubts = [
    labels.length > 0 && msg`Outside the tested range, where the equation may not hold: ${listed(labels)}.`,
    fault === "curve" &&
      !measured &&
      msg`The response is curved and the equation is not, so between the levels its value may be far off, and has no interval.`,
    fault === "impossible" &&
      !measured &&
      msg`The equation gives zero or less here, which no measurement did, so it does not hold at this setting.`,
    measured && msg`The equation does not hold at this setting, so the value is the mean of what was measured there.`,
  ];
  return doubts.filter((doubt) => doubt !== false);
}

export function predictionSection(fit: Fit, chosen: Prediction): Section {
  const columns = [msg`Setting`, axisLabel(fit.response), msg`The mean there, 95%`, msg`One new measurement, 95%`];
  const ranges = [chosen.confidence, chosen.prediction].map((ends) => rangeText(fit, ends));
  const line = [
    settingText(fit.factors, chosen.levels) || msg`any @@ setting`,
    responseCells(fit)(chosen.value),
    ...ranges,
  ];
  const table = tableBlocks(msg`At the chosen setting`, columns, [line]);
  return { heading: msg`Prediction`, blocks: [...table, ...paragraphOf(...predictionDoubts(fit, chosen))] };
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
    return { heading, blocks: [...paragraphOf(reason), ...warningBlocks(warnings)] };
  }
  const open = first.factors.filter((_, index) => best.levels[index] === null).map(({ label }) => label);
  return {
    heading,
    blocks: [
      ...paragraphOf(
        msg`Within what was tested, the best compromise of ${labels} is at ${foundText(first, best.levels)}, with a desirability of ${fixed(best.desirability, 2)}.`,
        open.length > 0 &&
          msg`No equation has a term for ${listed(open)}, so they cannot say which level is best there.`,
        rowsAt(first, best.levels).length === 0 && msg`That setting was not itself cut, so confirm it with a cut.`,
      ),
      ...tableBlocks(
        msg`The responses at that setting`,
        [msg`Response`, msg`Goal`, msg`Measured range`, msg`Predicted`, msg`95% confidence`, msg`Desirability`],
        best.responses.map(({ goal, range, predicted, desirability }, place) => [
          axisLabel(fits[place].response),
          typeof goal === "number" ? responseText(fits[place], goal) : GOALS[goal],
          rangeText(fits[place], range),
          responseCells(fits[place])(predicted.value),
          rangeText(fits[place], predicted.confidence),
          figure(desirability, 2),
        ]),
      ),
      ...paragraphOf(
        msg`A response's desirability runs in a straight line from 0 at the worst value that was measured to 1 at the best, or at its target.`,
        msg`The compromise has the highest geometric mean of them, with equal weights.`,
      ),
      ...warningBlocks(warnings),
    ],
  };
}
