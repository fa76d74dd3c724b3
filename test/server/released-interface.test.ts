import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { PROGRAM } from "../support/product.ts";
import { publicInterface } from "../support/public-interface.ts";

it("still has every released export, flag, JSON key and route", async () => {
  const released = JSON.parse(readFileSync("fixtures/released-interface.json", "utf8"));
  const present = await publicInterface(PROGRAM);
  const lost = Object.entries(released).flatMap(([list, names]) =>
    names.filter((name) => !present[list].includes(name)).map((name) => `${list}: ${name}`),
  );
  expect(lost).toEqual([]);
});
