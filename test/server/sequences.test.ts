import { it } from "vitest";
import { sequencesHold } from "../support/lab-model.ts";

it("keeps every row, inspection, figure and setup through random sequences of steps", () =>
  sequencesHold({ seed: 1, numRuns: 3, maxCommands: 30 }));
