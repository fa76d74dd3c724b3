/** A CSV cell that stays text: quoted where needed, and never taken for a formula by a spreadsheet. */
export function csvText(text: string): string {
  const safe = text.replace(/[\r\n]+/g, " ").replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Without the guard against formulas, which is no part of the text. */
export const unguarded = (text: string): string => text.replace(/^'(?=\s*[=+\-@])/, "");

/** A quoted cell, a separator, or a cell that is a number with decimals. */
const DIALECT_PART = /"[^"]*"|,|(?<![^,\n])-?\d+\.\d+(?:e[-+]?\d+)?(?![^,\n])/g;

/** Whole lines of our own CSV, with the semicolons and decimal commas that a spreadsheet set to such numbers expects. */
export function withDecimalCommas(lines: string): string {
  return lines.replace(DIALECT_PART, (part) => (part === "," ? ";" : part[0] === '"' ? part : part.replace(".", ",")));
}
