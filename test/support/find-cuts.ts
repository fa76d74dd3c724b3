import { analyseCuts } from "../../analysis/cut/analyse-cuts.ts";
import { cutJson } from "../../analysis/cut/cut-json.ts";

/** The cuts of a simulated trace in N·m, as the product has them. */
export function analysed({ timeS, torqueNm, gaps = [] }, conditions = {}, options = {}) {
  return analyseCuts({ timeS, values: torqueNm, gaps }, { conditions, unit: "N·m", ...options });
}

/** The same under the manual's keys, with their charts. */
export function findCuts(trace, conditions = {}, options = {}) {
  const { results, warnings } = analysed(trace, conditions, options);
  return { cuts: results.map((cut) => ({ ...cutJson(cut), curve: cut.curve, spectrum: cut.spectrum })), warnings };
}

/** The option that moves a found cut's boundaries. */
export const movedTo = (cut, boundariesS) => ({ stageCorrections: [{ span: cut.span, staging: "die", boundariesS }] });
