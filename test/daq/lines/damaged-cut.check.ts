import { it } from "vitest";
import { expectDamageBorne, STREAMS } from "../../support/damaged-cut.ts";

it.each(STREAMS)("bears dropped, spliced and delayed bytes in 100 cuts $kind", (stream) =>
  expectDamageBorne(stream, 100),
);
