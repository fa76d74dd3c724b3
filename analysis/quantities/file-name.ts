/** A title as the name of a file on any system, without an ending. */
export function fileNameFor(title: string): string {
  const plain = title.replaceAll("×", "x").replace(/[^\p{L}\p{N}._-]+/gu, " ");
  return plain.trim().slice(0, 90);
}
