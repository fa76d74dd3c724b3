import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { ReportFormat } from "../../server/report/report.ts";
import { download } from "../client/api.ts";
import { csvDialect } from "../client/csv-dialect.ts";
import { whenSaved } from "../client/saving.ts";
import { Button, Segments } from "./button.tsx";
import { Checkbox } from "./fields.tsx";

export const FORMATS: ReportFormat[] = ["pdf", "docx", "xlsx", "html"];

interface ReportButtonsProps {
  /** A function is asked once all is saved, since a save may lead to a copy. */
  path: string | (() => string);
  body?: object;
  label?: Words;
  /** For what has no appendix to offer. */
  formats?: string[];
}

/** Downloads `path?format=…`, by POST if there is a body. */
export function ReportButtons({ path, body, label = msg`Report`, formats }: ReportButtonsProps): VNode {
  const [full, setFull] = useState(false);
  const save = (format: string): Promise<unknown> =>
    download(`${typeof path === "string" ? path : path()}?format=${format}${full ? "&full=true" : ""}`, body);
  return (
    <div class="row">
      <Segments label={label} showLabel>
        {(formats ?? FORMATS).map((format) => (
          <Button key={format} onClick={() => whenSaved().then(() => save(format))}>
            {format.toUpperCase()}
          </Button>
        ))}
      </Segments>
      {!formats && <Checkbox label={msg`With appendix`} value={full} onChange={setFull} />}
      {formats?.includes("csv") && <CsvChoice />}
    </div>
  );
}

/** Holds for every CSV that this browser saves. */
export function CsvChoice(): VNode {
  return (
    <Checkbox
      label={msg`Decimal commas`}
      value={csvDialect.value.hasCommas}
      onChange={(hasCommas) => {
        csvDialect.value = { hasCommas };
      }}
    />
  );
}
