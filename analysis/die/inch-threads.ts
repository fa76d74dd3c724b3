// Unified threads (ASME B1.1), Whitworth threads (BS 84) and parallel pipe threads (ISO 228-1).

const INCH_MM = 25.4;

/** The sizes of a series, each with its threads to the inch. */
// biome-ignore format: a table
const THREAD_SERIES: Record<string, string> = {
  UNC: "#1 64, #2 56, #3 48, #4 40, #5 40, #6 32, #8 32, #10 24, #12 24, 1/4 20, 5/16 18, 3/8 16, 7/16 14, 1/2 13, 9/16 12, 5/8 11, 3/4 10, 7/8 9, 1 8, 1+1/8 7, 1+1/4 7, 1+3/8 6, 1+1/2 6, 1+3/4 5, 2 4.5",
  UNF: "#0 80, #1 72, #2 64, #3 56, #4 48, #5 44, #6 40, #8 36, #10 32, #12 28, 1/4 28, 5/16 24, 3/8 24, 7/16 20, 1/2 20, 9/16 18, 5/8 18, 3/4 16, 7/8 14, 1 12, 1+1/8 12, 1+1/4 12, 1+3/8 12, 1+1/2 12",
  BSW: "1/8 40, 5/32 32, 3/16 24, 1/4 20, 5/16 18, 3/8 16, 7/16 14, 1/2 12, 9/16 12, 5/8 11, 11/16 11, 3/4 10, 7/8 9, 1 8, 1+1/8 7, 1+1/4 7, 1+1/2 6, 1+3/4 5, 2 4.5",
  BSF: "3/16 32, 7/32 28, 1/4 26, 9/32 26, 5/16 22, 3/8 20, 7/16 18, 1/2 16, 9/16 16, 5/8 14, 11/16 14, 3/4 12, 7/8 11, 1 10, 1+1/8 9, 1+1/4 9, 1+3/8 8, 1+1/2 8",
  // A pipe thread is named for the pipe's bore, so its major diameter follows, in mm.
  G: "1/16 28 7.723, 1/8 28 9.728, 1/4 19 13.157, 3/8 19 16.662, 1/2 14 20.955, 5/8 14 22.911, 3/4 14 26.441, 7/8 14 30.201, 1 11 33.249, 1+1/8 11 37.897, 1+1/4 11 41.91, 1+1/2 11 47.803, 1+3/4 11 53.746, 2 11 59.614, 2+1/4 11 65.71, 2+1/2 11 75.184, 2+3/4 11 81.534, 3 11 87.884, 3+1/2 11 100.33, 4 11 113.03",
};

const ALIASES: Record<string, string> = { W: "BSW", BSP: "G", BSPP: "G", NC: "UNC", NF: "UNF" };

const SIZE = String.raw`#\s*\d+|(?:\d+[\s-]+)?\d+/\d+|\d*\.?\d+`;
const NAMES = "UN[CFS]?|UNEF|N[CF]|BS[WF]|BSPP?";
const INCH = new RegExp(
  String.raw`^(?:([GW])\s*)?(${SIZE})(?:\s*[-X×]\s*(\d+(?:\.5)?))?[\s-]*(${NAMES})?(?:[\s-]*[123]?[AB])?(?:[\s-]*LH)?$`,
);

export interface InchThread {
  name: string;
  nominalMm: number;
  /** Undefined where its series does not have this size. */
  pitchMm: number | undefined;
  angleDeg: 55 | 60;
}

function inchesOf(size: string): number {
  if (size.startsWith("#")) return 0.06 + 0.013 * Number(size.slice(1));
  const parts = size.split("+").map((part) => part.split("/").map(Number));
  return parts.reduce((sum, [above, below = 1]) => sum + above / below, 0);
}

/** A series' entry for a diameter: the size as it is written, the threads to the inch, and a pipe thread's diameter. */
function entryIn(series: string, size: string): string[] | undefined {
  const entries = THREAD_SERIES[series]?.split(", ").map((entry) => entry.split(" "));
  return entries?.find(([listed]) => Math.abs(inchesOf(listed) - inchesOf(size)) < 1e-3);
}

/** Null for a text that is no such designation. */
export function inchThread(designation: string): InchThread | null {
  const plain = designation
    .replace(/[¼½¾⅛⅜⅝⅞]/g, (fraction) => ` ${fraction.normalize("NFKC").replace("⁄", "/")}`)
    .replace(/["″”]|''/g, " ")
    .replace(/[–—]/g, "-")
    .toUpperCase()
    .replace(/^\s*NO\.?/, "#");
  const [, before, written, typedPerInch, after] = INCH.exec(plain.trim()) ?? [];
  const stated = ALIASES[before ?? after] ?? before ?? after;
  // "20x1.5" lacks its M, and is no thread of 20 inches.
  if (!written || (!stated && (!typedPerInch || /^[\d.]+\s*[X×]/.test(plain.trim())))) return null;

  let size = written.replace(/#\s*/, "#").replace(/[\s-]+/, "+");
  // The sign of a numbered size is often left out: "10-32", but "1-8" is an inch.
  const [, coarsest] = (/^\d+$/.test(size) && (entryIn("UNC", `#${size}`) ?? entryIn("UNF", `#${size}`))) || [];
  const isUnified = (stated ?? "UN").startsWith("UN");
  if (isUnified && coarsest && (typedPerInch ? Number(typedPerInch) >= Number(coarsest) : !entryIn(stated, size)))
    size = `#${size}`;

  const standard = ["UNC", "UNF"].find((each) => entryIn(each, size)?.[1] === typedPerInch);
  const series = isUnified && typedPerInch ? (standard ?? "UN") : stated;
  const [listed = size, ownPerInch, pipeMm] = entryIn(series, size) ?? [];
  if (series === "G" && (!pipeMm || (typedPerInch ?? ownPerInch) !== ownPerInch)) return null;
  const [shown, perInch] = [listed.replace("+", " "), typedPerInch ?? ownPerInch];
  return {
    name: pipeMm ? `G${shown}` : `${shown}${perInch ? `-${perInch}` : ""} ${series}`,
    nominalMm: Number(pipeMm ?? (INCH_MM * inchesOf(size)).toFixed(4)),
    pitchMm: perInch ? INCH_MM / Number(perInch) : undefined,
    angleDeg: isUnified ? 60 : 55,
  };
}
