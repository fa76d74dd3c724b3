export const pdfPages = (bytes) =>
  Buffer.from(bytes)
    .toString("latin1")
    .match(/\/Type \/Page\b/g).length;
