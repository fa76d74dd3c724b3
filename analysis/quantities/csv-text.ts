/** A CSV cell that stays text: quoted where needed, and never taken for a formula by a spreadsheet. */
export function csvText(text: string): string {
  const safe = text.replace(/[\r\n]+/g, " ").replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
