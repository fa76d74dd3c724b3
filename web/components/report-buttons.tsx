import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { LanguageCode } from "../../analysis/wording/languages.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { ReportFormat } from "../../server/report/report.ts";
import { download } from "../client/api.ts";
import { csvDialect } from "../client/csv-dialect.ts";
import { language } from "../client/language.ts";
import { whenSaved } from "../client/saving.ts";
import { Button, Segments } from "./button.tsx";
import { Checkbox, LanguageField } from "./fields.tsx";

export const ALL_REPORTS: ReportFormat[] = ["pdf", "docx", "xlsx", "html"];

/** The reports and figures of one paper share a language, which need not be the page's. */
export const paperLanguage = signal(language.code);

interface ReportButtonsProps {
  /** A function is asked once all is saved, since a save may lead to a copy. */
  path: string | (() => string);
  body?: object;
  label?: Words;
  /** For what has no appendix to offer. */
  formats?: string[];
}

/** Downloads `path?format=…&language=…`, by POST if there is a body. */
export function ReportButtons({ path, body, label = msg`Report`, formats }: ReportButtonsProps): VNode {
  const [full, setFull] = useState(false);
  const choose = (code: LanguageCode): void => {
    paperLanguage.value = code;
  };
  const isReport = (formats ?? ALL_REPORTS).includes("pdf");
  const query = `&language=${isReport ? paperLanguage.value : language.code}${full ? "&full=true" : ""}`;
  const save = (format: string): Promise<unknown> =>
    download(`${typeof path === "string" ? path : path()}?format=${format}${query}`, body);
  return (
    <div class="row">
      <Segments label={label} showLabel>
        {(formats ?? ALL_REPORTS).map((format) => (
          <Button key={format} onClick={() => whenSaved().then(() => save(format))}>
            {format.toUpperCase()}
          </Button>
        ))}
      </Segments>
      {isReport && (
        <div class="language">
          <LanguageField label={msg`Report language`} hideLabel value={paperLanguage.value} onChange={choose} />
        </div>
      )}
      {!formats && <Checkbox label={msg`With appendix`} value={full} onChange={setFull} />}
      {formats?.includes("csv") && <CsvChoice />}
    </div>
  );
}

/** Holds for every CSV that this browser saves. */
export function CsvChoice(): VNode {
  const choose = (hasCommas: boolean): void => {
    csvDialect.value = { hasCommas };
  };
  return <Checkbox label={msg`Decimal commas`} value={csvDialect.value.hasCommas} onChange={choose} />;
}
