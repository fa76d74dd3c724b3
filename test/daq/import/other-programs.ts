import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as xlsx from "@e965/xlsx";

/** Has LibreOffice save files again, each under its own name with another extension. */
export function saveWithLibreOffice(folder, paths, format) {
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  const asCsv = paths[0].endsWith(".csv") ? ["--infilter=CSV:44,34,76,1,,1033,false,true"] : [];
  execFileSync("soffice", [profile, "--headless", ...asCsv, "--convert-to", format, "--outdir", folder, ...paths], {
    stdio: "pipe",
  });
}

/** LibreOffice reads XLSB but cannot write it. */
export function saveAsXlsb(from, to) {
  writeFileSync(
    to,
    xlsx.write(xlsx.read(readFileSync(from), { cellNF: true, dense: true }), {
      type: "buffer",
      bookType: "xlsb",
      compression: true,
    }),
  );
}

export function saveWithScipy(folder, curve, ...shapes) {
  execFileSync("/usr/bin/python3", ["test/daq/import/write-mat.py", curve, folder, ...shapes]);
}
