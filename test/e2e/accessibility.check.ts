import { it } from "vitest";
import { expectEveryPageUsable } from "../support/every-page.ts";

it.each([
  { screen: "a dark tablet", colorScheme: "dark", viewport: { width: 820, height: 1180 } },
  { screen: "a phone", colorScheme: "light", viewport: { width: 390, height: 844 } },
])("has every page reachable by keyboard, within the screen and accessible on $screen", ({ screen, ...options }) =>
  expectEveryPageUsable(options),
);
