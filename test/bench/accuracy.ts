// The accuracy and speed of the cut analysis, as the tables of docs/method.md. It takes a few minutes:
//   node test/bench/run.js accuracy
import { findCuts } from "../support/find-cuts.ts";
import { knownCuts } from "../support/known-cuts.ts";
import { NOT_CUTS, notCut } from "../support/not-cuts.ts";
import { KINDS, variedCut } from "../support/varied-cuts.ts";
import { scoredSweep } from "../support/workshop-sweep.ts";

const CUTS_OF_A_KIND = 50;
const TRACES_OF_A_KIND = 20;
/** The fit was tuned on lower seeds. */
const FIRST_SEED = 300_000;

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];

function timed(work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return { ...result, cpuMs: (user + system) / 1000 };
}

function scored({ trace, conditions, truth }, knowsDie) {
  const { cuts, cpuMs } = timed(() => findCuts(trace, knowsDie ? conditions : {}));
  if (cuts.length !== 1) return { missed: true, cpuMs };
  const [cut] = cuts;
  return {
    cutting: 100 * Math.abs(cut.cuttingTorqueNm / truth.cuttingNm - 1),
    total: 100 * Math.abs(cut.totalTorqueNm / truth.totalNm - 1),
    doubted: cut.doubts.length > 0,
    covered: knowsDie && Math.abs(cut.kc - truth.kc) <= 2 * cut.kcUncertainty.fit,
    cpuMs,
  };
}

function summarise(name, scores) {
  const found = scores.filter(({ missed }) => !missed);
  const spread = (key) =>
    [0.5, 1].map((share) =>
      quantile(
        found.map((score) => score[key]),
        share,
      ).toFixed(2),
    );
  const beyond = found.filter(({ cutting, total }) => cutting > 3 || total > 1.5);
  const doubted = found.filter((score) => score.doubted);
  row(
    name,
    scores.length,
    ...spread("cutting"),
    ...spread("total"),
    beyond.length,
    doubted.length,
    scores.length - found.length,
  );
}

row("Cuts", "Count", "M_cut median, %", "worst", "M_total median, %", "worst", "Beyond", "Doubted", "Missed");
const casesOf = (kind, index) =>
  Array.from({ length: CUTS_OF_A_KIND }, (_, cut) => variedCut(FIRST_SEED + index * CUTS_OF_A_KIND + cut, kind));
const [withDie, withoutDie] = [[], []];
Object.keys(KINDS).forEach((kind, index) => {
  const cases = casesOf(kind, index);
  const scores = cases.map((each) => scored(each, true));
  summarise(kind, scores);
  withDie.push(...scores);
  withoutDie.push(...cases.map((each) => scored(each, false)));
});
summarise("All", withDie);
summarise("All, with no die or speed given", withoutDie);
summarise(
  "fixtures/cuts",
  knownCuts().map((each) => scored(each, true)),
);
console.log(
  `\nWithin twice the fit's uncertainty: ${withDie.filter(({ covered }) => covered).length} of ${withDie.length}`,
);

const swept = scoredSweep(3 * FIRST_SEED, 1000);
const namesOf = (test) => swept.filter(test).map(({ name }) => name);
console.log("Of 1000 workshop cuts:", {
  medianPercent: quantile(
    swept.flatMap(({ percent }) => percent ?? []),
    0.5,
  ),
  withinTwoPercent: namesOf(({ percent }) => percent <= 2).length,
  doubted: namesOf(({ isDoubted }) => isDoubted).length,
  heldByTheInterval: namesOf(({ isHeld }) => isHeld).length,
  wrongWithNoDoubt: namesOf(({ percent, isDoubted }) => percent > 3 && !isDoubted),
  lost: namesOf(({ isLost }) => isLost),
});

const verdicts = Object.keys(NOT_CUTS).flatMap((kind) =>
  Array.from({ length: TRACES_OF_A_KIND }, (_, index) => {
    const conditions = index % 2 === 0 ? {} : { thread: "M20x1.5", lands: 5, chamferDeg: 20, rpm: 22.5 };
    const { cuts } = findCuts(notCut(FIRST_SEED + index, kind), conditions);
    return cuts.length === 0 ? "no cut" : cuts.every(({ doubts }) => doubts.length > 0) ? "doubted" : "confident";
  }),
);
for (const verdict of ["no cut", "doubted", "confident"]) {
  console.log(`Traces that are no cut, ${verdict}: ${verdicts.filter((each) => each === verdict).length}`);
}

const times = withDie.map(({ cpuMs }) => cpuMs);
console.log(
  `CPU time for a cut: median ${quantile(times, 0.5).toFixed(0)} ms, worst ${quantile(times, 1).toFixed(0)} ms`,
);
const { trace, conditions } = variedCut(FIRST_SEED, "plain");
const step = trace.timeS.length / 1e7;
const timeS = new Float64Array(1e7).map((_, index) => index * step * trace.timeS[1]);
const torqueNm = timeS.map((_, index) => trace.torqueNm[Math.floor(index * step)]);
const { cpuMs } = timed(() => findCuts({ timeS, torqueNm, gaps: [] }, conditions));
console.log(`CPU time for a cut of ten million samples: ${cpuMs.toFixed(0)} ms`);
