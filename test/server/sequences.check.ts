import { it } from "vitest";
import { sequencesHold } from "../support/lab-model.ts";

it.each([2, 3])("keeps all in place through a hundred sequences, from the seed %i", (seed) =>
  sequencesHold({ seed, numRuns: 100, maxCommands: 16 }),
);
