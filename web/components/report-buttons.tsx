import type { VNode } from "preact";
import type { ReportFormat } from "../../server/report/report.ts";
import { download } from "../client/api.ts";
import { whenSaved } from "../client/saving.ts";
import { Button, Segments } from "./button.tsx";

const FORMATS: ReportFormat[] = ["pdf", "docx", "xlsx", "html"];

interface ReportButtonsProps {
  path: string;
  body?: object;
  label?: string;
  formats?: string[];
}

/** Downloads `path?format=…`, by POST if there is a body. */
export function ReportButtons({ path, body, label = "Report", formats = FORMATS }: ReportButtonsProps): VNode {
  return (
    <Segments label={label} showLabel>
      {formats.map((format) => (
        <Button key={format} onClick={() => whenSaved().then(() => download(`${path}?format=${format}`, body))}>
          {format.toUpperCase()}
        </Button>
      ))}
    </Segments>
  );
}
