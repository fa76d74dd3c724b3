import { readFile } from "node:fs/promises";
import { PUBLICATION } from "../../analysis/experiment/compare/published.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { packageFile } from "../workspace/package-files.ts";
import type { ImportOptions } from "./exchange/requests.ts";
import type { Experiment } from "./experiment-schema.ts";

interface Example {
  name: Words;
  file: string;
  tables: Words;
  columns: ImportOptions;
  conditions: Conditions;
  /** What its report says of the printed figures. */
  remark: Words;
}

/** The 2³ die experiment. */
const PUBLISHED_ID = "published";

/** Every workspace has the thesis's experiments under these ids, though no file of them. */
export const EXAMPLES: Record<string, Example> = {
  [PUBLISHED_ID]: {
    name: msg`M32×1.5 dies on D16T (Ivanov 2010)`,
    file: "factorial-d16t.csv",
    tables: msg`table 5.10`,
    columns: {},
    conditions: { thread: "M32x1.5", material: "D16T" },
    remark: msg`In rows 5, 6 and 8 the printed k_c is 1.6–2.7% away from what the printed torque gives. The fit uses the printed k_c.`,
  },
  "published-materials": {
    name: msg`Seven materials (Ivanov 2010)`,
    file: "seven-materials.csv",
    tables: msg`tables 5.7 and 5.15`,
    columns: {
      response: "kc",
      factors: "material",
      responses: "total_torque_Nm,sizing_torque_Nm,one_turn_out_Nm,two_turns_out_Nm,three_turns_out_Nm",
    },
    conditions: {},
    remark: msg`k_c is worked out from each row's printed torque and area, at the nominal diameter. For the M16 threads that is 1–2% below the printed k_c, and for 5086 it is 1223 N/mm² where 1156 is printed. The dies' angles are inferred from table 5.3.`,
  },
};

export const isPublished = (id: string): boolean => Object.hasOwn(EXAMPLES, id);

/** Its name as it is shown. A copy of a published experiment is the user's, and its name only a text. */
export const experimentTitle = ({ id, name }: { id: string; name: string }): Words =>
  isPublished(id) ? EXAMPLES[id].name : name;

const opened = new Map<string, Promise<Experiment>>();

export function readExample(id: string): Promise<Experiment> {
  const example = opened.get(id) ?? openExample(EXAMPLES[id]);
  opened.set(id, example);
  return example;
}

async function openExample({ name, file, tables, columns, conditions }: Example): Promise<Experiment> {
  const { readTable } = await import("../../daq/import/read-table.ts");
  const { experimentOfTable } = await import("./exchange/import-experiment.ts");
  const table = await readTable(await readFile(packageFile(`fixtures/${file}`)), file);
  const { experiment } = experimentOfTable(table, file, columns);
  const about = { name: english(name), origin: joined([PUBLICATION, tables], ", ") };
  return { ...experiment, ...about, conditions: { ...experiment.conditions, ...conditions } };
}
