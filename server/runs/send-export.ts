import * as z from "zod";

export const CONTENT_TYPES = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

/** The `querystring` of the route that exports a run. Without a cutoff, the run's own filter is used. */
export const exportQuery = z.object({
  format: z.enum(["csv", "xlsx"]).default("csv"),
  cutoffHz: z.coerce.number().positive().optional(),
});
