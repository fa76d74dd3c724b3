import type { Cut } from "../../../analysis/cut/model/cut.ts";
import { type CutInList, cutsInList } from "../../../analysis/cut/model/cuts-in-list.ts";
import { BY_HAND_LABELS, byHandNote } from "../../../analysis/cut/model/figures.ts";
import { noticeTexts } from "../../../analysis/quantities/notice.ts";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
import type { RunFlag } from "../../../server/runs/run-flags.ts";
import type { ListedRun } from "../../../server/search/run-list.ts";

export interface ListedCut extends CutInList<ListedRun> {
  /** Names it in an address: the run's id, and ".2" for its second cut. */
  key: string;
  /** The run's flags, and what there is to know about this cut. */
  marks: RunFlag[];
}

export function cutOfKey(key: string): { id: string; cut: number } {
  const [id, number = "1"] = key.split(".");
  return { id, cut: Number(number) - 1 };
}

export const cutAddress = (id: string, cut: number): string => `/runs/${id}${cut > 0 ? `?cut=${cut + 1}` : ""}`;

/** The rows of experiments in which a run stands or stood. */
export function placesText(places: { name: string; row: number }[], separator = "; "): Words {
  const rows = places.map(({ name, row }) => msg`${name}, row ${row}`);
  return joined(rows, separator);
}

export function cutMarks(result: Cut | undefined): RunFlag[] {
  const marks: RunFlag[] = [];
  if (result?.doubts.length)
    marks.push({ code: "doubtful", label: msg`Doubtful`, tone: "warning", text: joined(noticeTexts(result.doubts)) });
  if (result?.byHand)
    marks.push({ code: "by-hand", label: BY_HAND_LABELS.read, tone: "info", text: byHandNote(result) ?? "" });
  return marks;
}

/** For a table that has no badges to point at: a reading by hand is given with its automatic value. */
export function marksText(marks: RunFlag[]): Words {
  const texts = marks.map(({ code, label, text }) => (code === "by-hand" ? text : label));
  return joined(texts, ", ");
}

/** For a cut that stands in a row, and does not count there. */
export const UNUSED_LABELS = { rejected: msg`Rejected`, excluded: msg`Excluded` };

function marksOf({ run: { flags, brief, error }, result, places }: CutInList<ListedRun>): RunFlag[] {
  const marks = [...cutMarks(result), ...flags];
  if (error) marks.unshift({ code: "damaged", label: msg`Damaged`, tone: "danger", text: error });
  if (brief?.struckCount && !result)
    marks.push({ code: "struck", label: msg`Struck out`, tone: "info", text: msg`Its cuts were struck out.` });
  else if (brief && !result)
    marks.push({ code: "no-cut", label: msg`No cut`, tone: "info", text: msg`No cut was found in this run.` });
  for (const [state, label] of Object.entries(UNUSED_LABELS)) {
    const place = places.find((each) => each.state === state);
    if (place) marks.unshift({ code: state, label, tone: "warning", text: place.reason ?? "" });
  }
  return marks;
}

/** An unchanged run keeps its items, and they their search texts. */
const made = new WeakMap<ListedRun, ListedCut[]>();

export function listedCutsOf(run: ListedRun): ListedCut[] {
  const keyOf = (cut: number): string => (cut > 0 ? `${run.id}.${cut + 1}` : run.id);
  const items =
    made.get(run) ?? cutsInList(run).map((each) => ({ ...each, key: keyOf(each.cut), marks: marksOf(each) }));
  made.set(run, items);
  return items;
}

export const runsOf = (items: ListedCut[]): ListedRun[] => [...new Set(items.map(({ run }) => run))];
