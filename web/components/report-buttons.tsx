import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type LanguageCode, loadLanguage } from "../../analysis/wording/languages.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { ReportFormat } from "../../server/report/report.ts";
import { download } from "../client/api.ts";
import { csvDialect } from "../client/csv-dialect.ts";
import { changeSignal } from "../client/kept.ts";
import { language } from "../client/language.ts";
import { whenSaved } from "../client/saving.ts";
import { Button, Segments } from "./button.tsx";
import { boundTo, Checkbox, LanguageField } from "./fields.tsx";

export const ALL_REPORTS: ReportFormat[] = ["pdf", "docx", "xlsx", "html"];

/** The reports and figures of one paper share a language, which need not be the page's. */
export const paperLanguage = signal(language);

export function PaperLanguageField(field: { label: Words; hideLabel?: boolean }): VNode {
  async function choose(code: LanguageCode): Promise<void> {
    paperLanguage.value = await loadLanguage(code);
  }
  return <LanguageField {...field} value={paperLanguage.value.code} onChange={choose} />;
}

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
  const isReport = (formats ?? ALL_REPORTS).includes("pdf");
  async function save(format: string): Promise<void> {
    await whenSaved();
    const query = `format=${format}&language=${(isReport ? paperLanguage.value : language).code}${full ? "&full=true" : ""}`;
    await download(`${typeof path === "string" ? path : path()}?${query}`, body);
  }
  return (
    <div class="row">
      <Segments label={label} showLabel>
        {(formats ?? ALL_REPORTS).map((format) => (
          <Button key={format} onClick={() => save(format)}>
            {format.toUpperCase()}
          </Button>
        ))}
      </Segments>
      {isReport && (
        <div class="language">
          <PaperLanguageField label={msg`Report language`} hideLabel />
        </div>
      )}
      {!formats && <Checkbox label={msg`With appendix`} value={full} onChange={setFull} />}
      {formats?.includes("csv") && <CsvChoice />}
    </div>
  );
}

/** Holds for every CSV that this browser saves. */
export function CsvChoice(): VNode {
  const bound = boundTo(csvDialect.value, (part) => changeSignal(csvDialect, part));
  return <Checkbox label={msg`Decimal commas`} {...bound("hasCommas")} />;
}
