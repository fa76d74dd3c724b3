import { expect } from "vitest";

/** Matches a notice, once worded, by its code and by the values that its text must carry. */
export const noticeLike = (code, values: string | RegExp = "") => ({
  code,
  text: typeof values === "string" ? expect.stringContaining(values) : expect.stringMatching(values),
});
