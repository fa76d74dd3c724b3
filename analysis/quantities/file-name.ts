/** A title as the name of a file on any system, without an ending. */
export function fileNameFor(title: string): string {
  const plain = title
    .replaceAll("×", "x")
    .replace(/[^\p{L}\p{N}._-]+/gu, " ")
    .trim()
    .slice(0, 90);
  return isDeviceName(plain) ? `_${plain}` : plain;
}

/** Windows takes a file of such a name, whatever its ending, for a device, and Explorer cannot delete it. */
export function isDeviceName(name: string): boolean {
  return /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i.test(name);
}
