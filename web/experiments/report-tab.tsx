import type { VNode } from "preact";
import {
  APPENDIX_PARTS,
  MOST_CURVES,
  REPORT_PART_IDS,
  REPORT_PARTS,
} from "../../analysis/experiment/plan/report-parts.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import { Card } from "../components/card.tsx";
import { boundTo, Checkbox, Editable, TextField } from "../components/fields.tsx";
import { useChoices } from "./edit-experiment.ts";

export function ReportTab({ sheet }: { sheet: Sheet }): VNode {
  const [report, change] = useChoices(sheet, "report");
  const bound = boundTo(report, change);
  const cuts = sheet.rows.filter(({ entry }) => entry?.kind === "run").length;
  return (
    <Editable>
      <Card title={msg`What the report holds`} class="report-choices">
        <TextField label={msg`Author`} placeholder={msg`Printed under the title`} {...bound("author")} />
        {[false, true].map((isAppendix) => (
          <fieldset class="row terms" key={isAppendix}>
            <legend class="soft">{isAppendix ? msg`Only with the appendix, and in a workbook` : msg`Sections`}</legend>
            {REPORT_PART_IDS.filter((id) => APPENDIX_PARTS.includes(id) === isAppendix).map((id) => (
              <Checkbox
                key={id}
                label={REPORT_PARTS[id]}
                value={!report.omit.includes(id)}
                onChange={(isIn) => change({}, { omit: { [id]: !isIn } })}
              />
            ))}
          </fieldset>
        ))}
        {cuts > MOST_CURVES && !report.omit.includes("cuts") && (
          <Checkbox label={msg`Draw all ${cuts} curves, not only the doubtful ones`} {...bound("everyCurve")} />
        )}
        <p class="soft">{msg`The conclusion, the doubts and the exclusions are always there. Save the report with the buttons above.`}</p>
      </Card>
    </Editable>
  );
}
