import * as z from "zod";
import { CALCULATORS } from "../../analysis/calculators/registry.ts";
import { outcomeJson, runCalculator } from "../../analysis/calculators/working/working.ts";
import { english } from "../../analysis/wording/word.ts";
import { type Api, asDownload, computing } from "../http/api.ts";
import { REPORT_FORMATS } from "../report/report.ts";
import { reportQuery, sendReport } from "../report/send-report.ts";
import { calculationReport, tableCsv } from "./documents.ts";

const formatQuery = reportQuery.extend({
  format: z
    .enum(["json", "csv", ...REPORT_FORMATS])
    .default("json")
    .describe("json gives {inputs, results, steps, warnings}, csv the first table, and the others a report"),
});

export function calculatorRoutes(api: Api): void {
  for (const calculator of CALCULATORS) {
    const options = computing(english(calculator.summary), { body: calculator.inputs, querystring: formatQuery });
    api.post(`/calculators/${calculator.name}`, options, ({ body, query: { format, ...form } }, reply) => {
      const outcome = runCalculator(calculator, body);
      if (format === "json") return outcomeJson(outcome);
      if (format !== "csv") return sendReport(reply, calculationReport(calculator, outcome), { format, ...form });
      const csv = tableCsv(calculator, outcome);
      return asDownload(reply, `${calculator.name}.csv`, "text/csv; charset=utf-8").send(csv);
    });
  }
}
