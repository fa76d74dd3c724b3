/** In a workbook `_x0041_` is an escape for "A", so a text that holds one has its underscore escaped in turn. */
export function xlsxText(text: string): string {
  return text.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");
}
