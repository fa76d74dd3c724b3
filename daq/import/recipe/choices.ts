import { crc32 } from "node:zlib";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
import type { Line } from "../table/lines.ts";
import { type Lesson, type Recipe, recipeSchema } from "./recipe.ts";

export interface ReadOptions extends Recipe {
  /** What was corrected in earlier files, the latest first. */
  remembered?: Lesson[];
  /** The same of the files that came together with this one. They also fill what a file with other headings lacks. */
  companions?: Lesson[];
  /** Whether to do without what is remembered, and unlearn it. */
  forget?: boolean;
}

/** In English each goes by its key. */
// biome-ignore format: a table
const CHOICES: Record<string, Words> = {
  sheet: msg`sheet @@ of a workbook`, encoding: msg`encoding`, separator: msg`separator`, decimal: msg`decimal @@ the mark`,
  headerRow: msg`headerRow`, dataRow: msg`dataRow`, column: msg`column @@ of a file`, unit: msg`unit @@ of measure`,
  timeColumn: msg`timeColumn`, timeUnit: msg`timeUnit`, rateHz: msg`rateHz`,
};

/** The choices for one file. Those that were given win over the file, and the file over those that are recalled. */
export class RecipeChoices {
  readonly given: Recipe;
  /** What the reading came to, as far as it has got. */
  readonly found: Recipe & { unitRow?: number } = {};
  readonly #options: ReadOptions;
  readonly #used: Recipe = {};
  /** Of a file with the same heading lines. */
  #alike: (Lesson & { from: Lesson }) | undefined;

  constructor(options: ReadOptions) {
    this.#options = options;
    this.given = Object.fromEntries(
      Object.entries(options).filter(([key, value]) => key in recipeSchema.shape && value !== undefined),
    );
  }

  /** Looks for a lesson whose heading lines are among these. They may lie lower or higher, under another title. */
  recognise(head: Line[]): void {
    const lines = head.map(digestOf);
    const { companions = [], remembered = [], forget } = this.#options;
    for (const from of [...companions, ...(forget ? [] : remembered)]) {
      const { headings, firstRow, recipe } = from;
      const at = lines.findIndex((_, start) => headings.every((line, row) => !line || line === lines[start + row]));
      if (at < 0 || !headings.some(Boolean)) continue;
      const [headerRow, dataRow] = [recipe.headerRow, recipe.dataRow].map((row) => row && row + at + 1 - firstRow);
      this.#alike = { ...from, from, recipe: { ...recipe, headerRow, dataRow } };
      return;
    }
  }

  get #source(): Lesson | undefined {
    return this.#alike ?? this.#options.companions?.[0];
  }

  /** What overrules a guess: it was given, or corrected in a file with the same heading lines. */
  corrected<Key extends keyof Recipe>(key: Key, fits?: (value: NonNullable<Recipe[Key]>) => unknown): Recipe[Key] {
    const holds = this.#alike && !(key === "column" && this.#alike.isGlance);
    return this.given[key] ?? (holds ? this.recalled(key, fits) : undefined);
  }

  /** Call it only where the file leaves the matter open. */
  recalled<Key extends keyof Recipe>(
    key: Key,
    fits: (value: NonNullable<Recipe[Key]>) => unknown = () => true,
  ): Recipe[Key] {
    const value = this.#source?.recipe[key];
    if (value === undefined || !fits(value)) return undefined;
    this.#used[key] = value;
    return value;
  }

  recalledUnit(column: string): string | undefined {
    return this.recalled("unit", () => !this.#alike || this.#alike.unitColumn === column);
  }

  /** Whether anything was used that the workspace remembers. */
  get isRemembered(): boolean {
    return Object.keys(this.#used).length > 0 && !!this.#options.remembered?.some((each) => each === this.#alike?.from);
  }

  notices(): Notice[] {
    const used = Object.entries(this.#used).map(([key, value]) => msg`${CHOICES[key]} ${JSON.stringify(value)}`);
    const text = msg`This file was read with what was chosen for ${this.#source?.fileName ?? ""}: ${joined(used, ", ")}.`;
    return used.length > 0 ? [notice("recipe-recalled", text)] : [];
  }

  /** Undefined where nothing was given. It is for the same names and units, and the same lines down to a chosen row of data. */
  lesson(fileName: string, head: Line[], hasSettings: boolean): Lesson | undefined {
    if (Object.keys(this.given).length === 0 && !this.#options.forget) return undefined;
    const recipe = { ...this.#alike?.recipe, ...this.given };
    const { headerRow = 1, unitRow = headerRow, dataRow = 2, column } = this.found;
    const firstRow = Math.min(headerRow, unitRow) || 1;
    const isWhole = headerRow === 0 || recipe.dataRow !== undefined;
    const headings = head.slice(firstRow - 1, isWhole ? dataRow - 1 : Math.max(headerRow, unitRow)).map((line) => {
      const mayDiffer = !isWhole || (hasSettings && /^\W*\p{L}.*\d/u.test(line.text));
      return mayDiffer && line.number !== headerRow && line.number !== unitRow ? null : digestOf(line);
    });
    const unitColumn = this.given.unit === undefined ? this.#alike?.unitColumn : column;
    const isGlance = this.given.column === undefined ? (this.#alike?.isGlance ?? false) : undefined;
    return { fileName, recipe, headings, firstRow, unitColumn, isGlance };
  }
}

const digestOf = ({ bytes, text }: Line): number => crc32(bytes ?? text);
