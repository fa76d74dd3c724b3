import { expect, it } from "vitest";
import { near } from "../../support/lab.ts";
import { dietorqueJson, scratchFolder } from "../../support/product.ts";

it("gives a tapped hole's window and reversal, and the fluid that its file names", async () => {
  const flags = "--operation tapping --thread M6x1 --bore 5 --rpm 200 --tap cutting --window 4:10".split(" ");
  expect(await dietorqueJson(["trace", "fixtures/operations/tap-cutting.csv", ...flags])).toMatchObject({
    conditions: { fluid: "Emulsion A" },
    cuts: [{ kc: near(2694), steady: { fromS: near(2.2, 0.02), toS: near(4) }, reversal: { peak: near(0.18, 0.05) } }],
  });
});

it("stores an excerpt as one cut with --whole", async () => {
  const options = { workspace: scratchFolder() };
  const flags = "--operation milling --feed 0.2 --depth 4 --width 12 --whole".split(" ");
  const file = ["fixtures/operations/milling-excerpt.csv", ...flags];
  const [{ id }] = await dietorqueJson(["import", ...file], options);
  for (const input of [file, [id]])
    expect((await dietorqueJson(["trace", ...input], options)).cuts).toMatchObject([{ kc: near(1961) }]);
});
