/** A CSV cell that stays text: quoted where needed, and never taken for a formula by a spreadsheet. */
export function csvText(text: string): string {
  const safe = text.replace(/[\r\n]+/g, " ").replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Without the guard against formulas, which is no part of the text. */
export const unguarded = (text: string): string => text.replace(/^'(?=\s*[=+\-@])/, "");
