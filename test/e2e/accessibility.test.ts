import { it } from "vitest";
import { expectEveryPageUsable } from "../support/every-page.ts";

it("has every page reachable by keyboard, within the screen and accessible", () =>
  expectEveryPageUsable({ colorScheme: "light", viewport: { width: 1280, height: 720 } }));
