import { splitList } from "../../analysis/experiment/model/terms.ts";
import { columnQuantity } from "../../analysis/quantities/headings.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { isCondition } from "../../analysis/quantities/quantity.ts";
import { cellsOf, findColumn, holdsNumbers, type Table } from "../../analysis/quantities/table.ts";
import { msg } from "../../analysis/wording/message.ts";
import { type FileOptions, readByRecipe, tableIn } from "./read-by-recipe.ts";
import type { FileSource } from "./read-file.ts";
import { unitInWords } from "./stated-units.ts";
import { checkTableRows, type FileColumn, type FileTable, faultOf, leftOutNotice } from "./table/file-table.ts";

export interface TableOptions extends FileOptions {
  /** Where the user named all the columns that are to be used: their names, or lists of them. */
  used?: (string | undefined)[];
}

/** The table in a file, or in cells pasted from a spreadsheet. The name is only for messages. */
export function readTable(source: FileSource, fileName: string, options: TableOptions = {}): Promise<Table> {
  return readByRecipe(source, fileName, "table", options, (file, seen) => {
    const table = tableIn(file, seen, "table");
    const { rowNumbers, simulated, warnings, parts, settings } = table;
    checkTableRows(rowNumbers.length);
    const columns = readableColumns(table, options.used).map((column) => {
      const { name, values, texts, group, mergedRows } = column;
      const unit = column.unit ?? unitInWords(table, column, "load");
      return { name, unit, values, texts, ...(group && { group }), ...(mergedRows && { mergedRows }) };
    });
    if (parts?.some(({ title }, index) => index > 0 && title)) {
      const text = msg`The headings come again above row ${rowNumbers[parts[1].fromRow]}. The ${parts.length} tables were read as one, and their titles left out.`;
      warnings.push(notice("tables-joined", text));
    }
    return { columns, rowNumbers, simulated, warnings, parts, settings };
  });
}

/** A column that cannot be read is left out if it holds only remarks, or if the user named others. */
function readableColumns({ columns, warnings }: FileTable, used: TableOptions["used"]): FileColumn[] {
  const sound = columns.filter((column) => !faultOf(column));
  const names = sound.map(({ name }) => name);
  const areOthersNamed = used?.every(
    (list) => list && splitList(list, names).every((name) => findColumn({ columns: sound }, name)),
  );
  for (const column of columns) {
    const fault = faultOf(column);
    if (!fault) continue;
    const role = columnQuantity(column);
    const isSparse =
      !role && !holdsNumbers(column) && 2 * cellsOf(column).filter(Boolean).length <= column.values.length;
    if (!(role === "notes" || isSparse || (areOthersNamed && !isCondition(role)))) throw fault;
    warnings.push(leftOutNotice(column.place, fault));
  }
  return sound;
}
