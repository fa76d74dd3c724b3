import type { Cut } from "./cut.ts";

interface PlacedRun {
  brief: { results: Cut[] } | null;
  places: { cut: number | null }[];
}

/** A row of a list of runs, on the page or exported: one cut, or a run that has none. */
export interface CutInList<Run extends PlacedRun> {
  run: Run;
  /** From 0. */
  cut: number;
  result?: Cut;
  /** Where it stands in experiments. */
  places: Run["places"];
}

export function cutsInList<Run extends PlacedRun>(run: Run): CutInList<Run>[] {
  const { brief, places } = run;
  if (!brief?.results.length) return [{ run, cut: 0, places }];
  return brief.results.map((result, cut) => ({
    run,
    cut,
    result,
    places: places.filter((place) => place.cut === cut),
  }));
}
