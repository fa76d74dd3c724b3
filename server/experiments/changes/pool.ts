import { isDeepStrictEqual } from "node:util";
import { refuseAt } from "../../../analysis/quantities/input-error.ts";
import { listed, msg, type Words } from "../../../analysis/wording/message.ts";
import { partId } from "../../workspace/collection.ts";
import { type Experiment, type ExperimentRow, isSameEntry, withHistory } from "../experiment-schema.ts";
import { sharedConditions } from "../plan-experiment.ts";
import { type ExperimentFactor, factorNames } from "../row-levels.ts";

/**
 * A new experiment with the rows of both. Each becomes a block, so that a shift between them is not taken for scatter.
 * A condition in which they differ stays with each one's rows.
 */
export function pooled(first: Experiment, second: Experiment): Experiment {
  const refuse = (fault: Words): void =>
    refuseAt("experiment", msg`"${second.name}" cannot be pooled with "${first.name}". ${fault}`);
  const isLike = (factor: ExperimentFactor) => (other: ExperimentFactor) =>
    other.unit === factor.unit &&
    (other.name === factor.name || (other.condition !== null && other.condition === factor.condition));
  const partners = first.factors.flatMap((factor) => second.factors.find(isLike(factor)) ?? []);
  if (new Set(partners).size !== first.factors.length || second.factors.length !== first.factors.length)
    refuse(msg`Its factors are ${factorNames(second)}, not ${factorNames(first)}. Rename or add a factor under Plan.`);
  const { response } = first;
  if (response.measure ? response.measure !== second.response.measure : response.name !== second.response.name)
    refuse(msg`Its response is "${second.response.name}", not "${response.name}".`);

  const filled = second.rows.filter(({ entry }) => entry);
  const shared = filled.filter(({ entry }) => first.rows.some((row) => isSameEntry(row.entry, entry)));
  // A few typed values may agree by chance.
  const isCopy = (row: ExperimentRow): boolean =>
    first.rows.some(({ entry, levels }) =>
      isDeepStrictEqual([entry, Object.values(levels)], [row.entry, Object.values(row.levels)]),
    );
  if (shared.some(({ entry }) => entry?.kind === "run") || shared.filter(isCopy).length > 0.75 * filled.length)
    refuse(msg`They hold the same cuts or values, which would pass for perfect repeats.`);

  const common = { ...sharedConditions([first.conditions, second.conditions]), notes: first.conditions.notes };
  const isOwn = ([id]: [string, unknown]): boolean => !(id in common);
  const blocks: string[] = [];
  const rowsOf = ({ rows, conditions }: Experiment, part: number, factors: ExperimentFactor[]): ExperimentRow[] =>
    rows.map((row) => {
      const block = `${part} ${row.block}`;
      if (!blocks.includes(block)) blocks.push(block);
      return {
        ...row,
        id: part === 1 ? row.id : partId(),
        block: blocks.indexOf(block) + 1,
        levels: Object.fromEntries(first.factors.map(({ name }, index) => [name, row.levels[factors[index].name]])),
        conditions: { ...Object.fromEntries(Object.entries(conditions).filter(isOwn)), ...row.conditions },
      };
    });
  const rows = [...rowsOf(first, 1, first.factors), ...rowsOf(second, 2, partners)];
  const isNew = ({ name, measure }: Experiment["response"]): boolean =>
    !first.otherResponses.some((other) => other.name === name || (measure !== null && other.measure === measure));
  const experiment = {
    ...first,
    name: `${first.name} + ${second.name}`.slice(0, 200),
    createdAt: new Date().toISOString(),
    origin: listed([first, second].map(({ name, origin }) => origin ?? msg`the experiment "${name}"`)),
    plan: null,
    otherResponses: [...first.otherResponses, ...second.otherResponses.filter(isNew)],
    conditions: common,
    history: [
      ...first.history,
      ...second.history.map(({ at, change }) => ({ at, change: msg`In "${second.name}": ${change}` })),
    ],
    rows,
  };
  const change = msg`Pooled: rows 1 to ${first.rows.length} are those of "${first.name}", and the rest those of "${second.name}", in blocks of their own.`;
  return withHistory(experiment, change);
}
