import { refuseAt } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import type { Table } from "../../analysis/quantities/table.ts";
import { unitNamed } from "../../analysis/quantities/units.ts";
import { msg } from "../../analysis/wording/message.ts";

export type DecimalMark = "." | ",";

export interface CellNumber {
  value: number;
  /** The decimal mark that the cell shows, or that its thousands marks imply. */
  mark?: DecimalMark;
  /** Whether it is written in groups of three digits, as in 1,234.5. */
  grouped?: boolean;
  /** For a cell such as 2,501, whose mark may part thousands: its value if it does. */
  ifThousands?: number;
  /** A unit that follows the number in the cell. */
  unit?: string;
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([\s'’.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const WITH_UNIT = /^([+-]?[\d.,]+(?:[eE][+-]?\d+)?)\s*([\p{L}°%].{0,11})$/u;

/** A number as people and programs write it. Undefined for any other text. */
export function readCellNumber(cell: string): CellNumber | undefined {
  const text =
    cell.charCodeAt(0) > 0x7f ? cell.replace(/^[−–]/, "-").replace(/[＋-９]/g, (wide) => wide.normalize("NFKC")) : cell;
  if (PLAIN.test(text)) {
    const mark = text.includes(",") ? "," : text.includes(".") ? "." : undefined;
    const value = Number(mark === "," ? text.replace(",", ".") : text);
    if (!Number.isFinite(value)) return undefined;
    return TWO_WAYS.test(text) ? { value, mark, ifThousands: Math.round(value * 1000) } : { value, mark };
  }
  const groups = GROUPED.exec(text);
  if (groups) {
    const implied = groups[1] === "," ? "." : groups[1] === "." ? "," : undefined;
    const value = Number(text.replaceAll(groups[1], "").replace(",", "."));
    return Number.isFinite(value) ? { value, mark: (groups[2] as DecimalMark) ?? implied, grouped: true } : undefined;
  }
  const [, digits, unit] = WITH_UNIT.exec(text) ?? [];
  const number = unit && unitNamed(unit) ? readCellNumber(digits) : undefined;
  return number && { ...number, unit };
}

const MARKS: DecimalMark[] = [".", ","];

interface ColumnMarks {
  /** The decimal marks that cells show beyond doubt. */
  shown: Set<DecimalMark>;
  grouped: boolean;
  /** Whether a number other than zero has no mark at all. */
  bare: boolean;
  /** For each mark, the rows whose cell reads both ways. */
  doubtful: Record<DecimalMark, number[]>;
}

/** "2,501" is two and a half, or two and a half thousand. It is first read as a decimal; the other cells then decide. */
export class DecimalMarks {
  readonly #columns: ColumnMarks[];
  readonly #shown: Set<DecimalMark>;
  readonly #stated: DecimalMark | undefined;

  constructor(width: number, stated?: DecimalMark) {
    this.#stated = stated;
    this.#shown = new Set(stated && [stated]);
    this.#columns = Array.from({ length: width }, () => ({
      shown: new Set(),
      grouped: false,
      bare: false,
      doubtful: { ".": [], ",": [] },
    }));
  }

  /** The file's decimal mark, while it has shown one and only one. */
  get known(): DecimalMark | null {
    return this.#shown.size === 1 ? (this.#shown.has(".") ? "." : ",") : null;
  }

  /** Under a stated mark nothing is in doubt, and a cell with the other is no number. */
  allowed(number: CellNumber | undefined): CellNumber | undefined {
    if (!this.#stated || !number?.mark) return number;
    const value = number.mark === this.#stated ? number.value : number.ifThousands;
    return value === undefined ? undefined : { value, unit: number.unit };
  }

  note(place: number, row: number, { value, mark, grouped, ifThousands }: CellNumber): void {
    const column = this.#columns[place];
    column.bare ||= !mark && value !== 0;
    if (!mark) return;
    if (ifThousands !== undefined) {
      if (!column.shown.has(mark)) column.doubtful[mark].push(row);
      return;
    }
    column.shown.add(mark);
    column.grouped ||= grouped === true;
    this.#shown.add(mark);
  }

  /** Corrects the cells whose mark parts thousands. Where the file shows no mark, the `likely` ones are decimal. */
  settle(table: Table, likely: string, recalled: () => DecimalMark | undefined): void {
    const doubted = MARKS.filter((mark) => this.#columns.some(({ doubtful }) => doubtful[mark].length > 0));
    const isAlone = this.#shown.size === 0 && doubted.length === 1;
    const answer = isAlone ? recalled() : undefined;
    for (const [place, { doubtful, shown, grouped, bare }] of this.#columns.entries()) {
      for (const mark of MARKS) {
        const [rows, { name, values }] = [doubtful[mark], table.columns[place]];
        if (rows.length === 0 || shown.has(mark) || (answer ?? this.known) === mark) continue;
        const [decimal, thousands] = [values[rows[0]], Math.round(values[rows[0]] * 1000)];
        const cell = msg`Row ${table.rowNumbers[rows[0]]}, column "${name}": "${decimal.toFixed(3).replace(".", mark)}"`;
        // Among whole numbers, many in a row with just three decimals are no accident.
        const countsOn = isAlone && bare && rows.length >= 20;
        if (answer || countsOn || (this.known && (grouped || shown.size === 0))) {
          for (const row of rows) values[row] = Math.round(values[row] * 1000);
          const text = msg`${cell} was read as ${thousands}, not as ${decimal}, going by the other cells.`;
          if (!grouped && !answer) table.warnings.push(notice("thousands-assumed", text));
        } else if (!isAlone || !likely.includes(mark)) {
          const text = msg`${cell} may be ${decimal} or ${thousands}. Say which the decimal mark is.`;
          refuseAt("decimal", text, MARKS);
        } else if (mark === "," || bare) {
          table.warnings.push(notice("decimals-assumed", msg`${cell} was read as ${decimal}, not as ${thousands}.`));
        }
      }
    }
  }
}
