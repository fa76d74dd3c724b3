import type { Cut } from "../../../analysis/cut/model/cut.ts";
import { BY_HAND_LABELS, byHandNote } from "../../../analysis/cut/model/figures.ts";
import { noticeTexts } from "../../../analysis/quantities/notice.ts";
import type { CutPlace } from "../../../server/experiments/run-places.ts";
import type { RunFlag } from "../../../server/runs/run-flags.ts";
import type { ListedRun } from "../../../server/search/run-list.ts";

/** A row of the list: one cut, or a run that has none. */
export interface Line {
  /** Names it in an address: the run's id, and ".2" for its second cut. */
  key: string;
  run: ListedRun;
  /** From 0. */
  cut: number;
  result?: Cut;
  places: CutPlace[];
  /** The run's flags, and what there is to know about this cut. */
  marks: RunFlag[];
}

export function cutOfKey(key: string): { id: string; cut: number } {
  const [id, number = "1"] = key.split(".");
  return { id, cut: Number(number) - 1 };
}

export const cutAddress = (id: string, cut: number): string => `/runs/${id}${cut > 0 ? `?cut=${cut + 1}` : ""}`;

export function cutMarks(result: Cut | undefined): RunFlag[] {
  const marks: RunFlag[] = [];
  if (result?.doubts.length)
    marks.push({ code: "doubtful", label: "Doubtful", tone: "warning", text: noticeTexts(result.doubts).join(" ") });
  if (result?.byHand)
    marks.push({ code: "by-hand", label: BY_HAND_LABELS.read, tone: "info", text: byHandNote(result) ?? "" });
  return marks;
}

/** For a table that has no badges to point at: a reading by hand is given with its automatic value. */
export function marksText(marks: RunFlag[]): string {
  return marks.map(({ code, label, text }) => (code === "by-hand" ? text : label)).join(", ");
}

function marksOf({ flags, brief, error }: ListedRun, result: Cut | undefined, places: CutPlace[]): RunFlag[] {
  const marks = [...cutMarks(result), ...flags];
  if (error) marks.unshift({ code: "damaged", label: "Damaged", tone: "danger", text: error });
  if (brief?.struckCount && !result)
    marks.push({ code: "struck", label: "Struck out", tone: "info", text: "Its cuts were struck out." });
  else if (brief && !result)
    marks.push({ code: "no-cut", label: "No cut", tone: "info", text: "No cut was found in this run." });
  for (const [state, label] of [
    ["rejected", "Rejected"],
    ["excluded", "Excluded"],
  ]) {
    const place = places.find((each) => each.state === state);
    if (place) marks.unshift({ code: state, label, tone: "warning", text: place.reason ?? "" });
  }
  return marks;
}

/** An unchanged run keeps its lines, and they their search texts. */
const made = new WeakMap<ListedRun, Line[]>();

export function linesOf(run: ListedRun): Line[] {
  const results = run.brief?.results.length ? run.brief.results : [undefined];
  const lines =
    made.get(run) ??
    results.map((result, cut) => {
      const places = run.places.filter((place) => place.cut === cut || !result);
      const key = cut > 0 ? `${run.id}.${cut + 1}` : run.id;
      return { key, run, cut, result, places, marks: marksOf(run, result, places) };
    });
  made.set(run, lines);
  return lines;
}

export const runsOf = (lines: Line[]): ListedRun[] => [...new Set(lines.map(({ run }) => run))];
