import fc from "fast-check";
import { expect, it } from "vitest";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { columnQuantity, readHeading } from "../../../analysis/quantities/headings.ts";
import { UNITS } from "../../../analysis/quantities/registry.ts";
import { sizeIn, unitNamed } from "../../../analysis/quantities/units.ts";
import { lineOf } from "../../../analysis/signal/channel.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";
import { LineReader } from "../../../daq/lines/line-reader.ts";
import { DEFAULT_LINE_SETTINGS } from "../../../daq/lines/line-settings.ts";

// From NIST Special Publication 811, appendix B.
it.each([
  ["torque", "кгс·м", 9.80665],
  ["torque", "lbFft", 1.355818],
  ["torque", "in-lb", 0.1129848],
  ["torque", "ozFin", 0.007061552],
  ["torque", "INOZ", 0.007061552],
  ["torque", "mNm", 0.001],
  ["force", "lbf", 4.448222],
  ["stress", "kgf/mm2", 9.80665],
  ["stress", "ksi", 6.894757],
  ["speed", "ft/min", 0.3048],
])("knows the %s in %s", (dimension, unit, size) => {
  expect(sizeIn(dimension, unit) / size).toBeCloseTo(1, 6);
});

it("gives no spelling to two units", () => {
  for (const [symbol, , spellings = ""] of Object.values(UNITS).flat()) {
    for (const spelling of `${symbol} ${spellings}`.trim().split(" ")) expect(unitNamed(spelling).symbol).toBe(symbol);
  }
});

it.each([
  ["Number of lands", "lands"],
  ["Брой гребени", "lands"],
  ["Передний угол, град", "rakeDeg"],
  ["Мреж, кгс·м", "cuttingTorque"],
  ["K_M", "torqueRatio"],
  ["n, об/мин", "rpm"],
  ["z, mm", undefined],
  ["k_c [kgf/mm2]", "kc"],
  ["Mкр, Hм", "torque"],
  ["t, c", "time"],
  ["Материал заготовки", "material"],
  ["Преден ъгъл γ, °", "rakeDeg"],
  ["Стойкость T, мин", "life"],
])("takes the heading %s for %s", (heading, id) => {
  expect(columnQuantity(readHeading(heading))).toBe(id);
});

it.each([
  ["M [kN·cm]", 10],
  ["M_daNcm", 0.1],
  ["Torque (inch-pounds)", 0.1129848],
  ["Момент, H·м", 1],
  ["M [hNm]", undefined],
  ["M_hNm", undefined],
  ["Torque (10 x Nm)", undefined],
])("never takes a part of the unit in %s for the whole", (heading, sizeNm) => {
  expect(sizeIn("torque", readHeading(heading).unit)).toEqual(sizeNm && expect.closeTo(sizeNm, 7));
});

const unitOf = (dimension) => fc.constantFrom(...UNITS[dimension]);
const styles = fc.constantFrom(
  (name, unit) => `${name} (${unit})`,
  (name, unit) => `${name} [${unit}]`,
  (name, unit) => `${name}, ${unit}`,
);
const ROWS = [4, 8, 4, 8, 4, 8, 4, 8].map((lands, row) => ({
  lands,
  blankMm: row & 2 ? 31.7 : 31.9,
  torqueNm: 15 + lands + row / 7,
}));

it("fits a table alike in every unit of torque, length and k_c", async () => {
  const responses = async (heading, [torque, torqueNm], [length, lengthMm], name = "M_cut") => {
    const lines = ROWS.map((row) => `${row.lands};${row.blankMm / lengthMm};${row.torqueNm / torqueNm}`);
    const text = [`lands;${heading("blank", length)};${heading(name, torque)}`, ...lines].join("\n");
    const fit = fitExperiment(await readTable(Buffer.from(text), "t.csv"), { conditions: { thread: "M32x1.5" } });
    return fit.full.terms.map(({ coefficient }) => Number(coefficient.toPrecision(6)));
  };
  await fc.assert(
    fc.asyncProperty(
      styles,
      unitOf("torque"),
      unitOf("stress"),
      unitOf("length"),
      async (style, torque, stress, length) => {
        expect(await responses(style, torque, length)).toEqual(await responses(style, ["N·m", 1], ["mm", 1]));
        expect(await responses(style, stress, length, "kc")).toEqual(
          await responses(style, ["N/mm²", 1], ["mm", 1], "kc"),
        );
      },
    ),
  );
});

it("reads a trace alike in every unit of torque and time", async () => {
  await fc.assert(
    fc.asyncProperty(styles, unitOf("torque"), unitOf("time"), async (style, [torque, torqueNm], [time, timeS]) => {
      const lines = [0, 1, 2, 3].map((step) => `${(step * 0.9) / timeS};${(step + 1.5) / torqueNm}`);
      const { trace } = await readTrace(
        Buffer.from([`${style("Time", time)};${style("Torque", torque)}`, ...lines].join("\n")),
        "t.csv",
      );
      expect(trace.timeS[3]).toBeCloseTo(2.7, 6);
      expect(trace.columns[0][3] * lineOf(trace.channels[0]).scale).toBeCloseTo(4.5, 6);
    }),
  );
});

it("takes the same column and values from a port as from a file", async () => {
  const torques = fc.constantFrom("Mz", "torque", "torque_Nm", "Moment (kgf·cm)", "Момент [Н·м]", "M_Ncm");
  const others = fc.shuffledSubarray(["Fz", "torque_peak", "temp", "rpm", "Force (N)", "filtered_Nm"], {
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(torques, others, fc.nat(), async (torque, names, place) => {
      const at = place % (names.length + 1);
      const rows = Array.from({ length: 12 }, (_, row) =>
        [row / 10, ...names.toSpliced(at, 0, torque).map((_, column) => column + ((row * 37) % 11) / 4)].map((value) =>
          value.toFixed(2),
        ),
      );
      const text = `\n${[["time_s", ...names.toSpliced(at, 0, torque)], ...rows].join("\n")}\n`;
      const live = { values: [] };
      const reader = new LineReader(DEFAULT_LINE_SETTINGS, {
        stream: ({ channels }) => Object.assign(live, channels[0]),
        samples: ({ columns }) => live.values.push(...columns[0]),
        gap() {},
        rejected() {},
      });
      reader.push(Buffer.from(text), 0);
      reader.flush(0);
      const { trace } = await readTrace(Buffer.from(text), "t.csv");
      expect(live).toEqual({ ...trace.channels[0], values: [...trace.columns[0]] });
      expect(live).toMatchObject({ name: torque, values: rows.map((row) => Number(row[at + 1])) });
    }),
  );
});
