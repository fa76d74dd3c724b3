import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { worded } from "../../../analysis/wording/word.ts";
import { expectDamageBorne, STREAMS } from "../../support/damaged-cut.ts";
import { DEVICE_CASES, deviceFile, expectCase, paced, V } from "../../support/device-cases.ts";
import { recordInProcess } from "../../support/feed.ts";
import { noticeLike } from "../../support/texts.ts";

it.each(DEVICE_CASES)("reads $name", (wanted) => {
  const sends = wanted.sends ?? wanted.answers.map((answer, index) => [0.05 * index, answer]);
  const got = recordInProcess(sends, { rateHz: wanted.rate ?? null, pollCommand: wanted.poll ?? "" });
  expectCase(expect, wanted, got, 0.02);
});

it("names a binary protocol as a cause", () => {
  const { reader, raw } = recordInProcess([[0, deviceFile("gsv2-binary.bin")]]);
  expect([raw, worded(reader.diagnosis())]).toEqual([[], noticeLike("no-lines", "binary protocol")]);
});

describe("spikes", () => {
  it("stay in the samples, and are counted, but are not the peak", () => {
    const { raw, feed } = recordInProcess(paced(deviceFile("hx711-spikes.txt"), 0.025));
    // Every 47th reading from the 18th on is one.
    expect([Math.max(...raw), feed.monitor.spikes.count]).toEqual([8_388_607, 46]);
    expect(feed.monitor.peak * 2.5e-6).toBeCloseTo(17.83, 1);
  });

  it("never become the tare", () => {
    const { feed } = recordInProcess(paced(deviceFile("hx711-spike-in-tare.txt"), 0.0125));
    const readings = feed.monitor.readingsSince(1);
    expect([readings.length, Math.min(...readings), Math.max(...readings)]).toEqual([80, 1000, 1002]);
  });

  it("are not seen in a step, a flickering digit or a vibration", () => {
    const flicker = Array.from({ length: 60 }, (_, index) => (index % 17 === 16 ? 0.01 : 0));
    const readings = [
      ...flicker,
      ...Array(30).fill(20),
      ...Array.from({ length: 60 }, (_, index) => 20 + 5 * (index % 2)),
    ];
    expect(recordInProcess([[0, `\n${readings.join("\n")}\n`]], { rateHz: 50 }).feed.monitor.spikes.count).toBeLessThan(
      1,
    );
  });
});

describe("time with no clock", () => {
  const lines = (length, from = 0) => V(length, from).join("\n").concat("\n");
  const after = (startS, sends) => sends.map(([atS, text]) => [startS + atS, text]);

  it.each([100, null])("puts what a suspended computer lost after its backlog, at a rate of %s", (rateHz) => {
    const backlog = [9.99, lines(586, 200)];
    const sends = [...paced(`\n${lines(200)}`, 0.01), backlog, ...after(10, paced(lines(100, 1000), 0.01))];
    const { gaps, timeS } = recordInProcess(sends, { rateHz });
    expect(gaps).toEqual([{ fromS: expect.closeTo(7.85, 1), toS: expect.closeTo(10, 1), reason: "no data arrived" }]);
    expect(timeS[785]).toBe(gaps[0].fromS);
  });

  it("sees no gap in lines that were only delayed, and come in several bunches", () => {
    const late = [0, 1, 2, 3].map((bunch) => [3 + 0.01 * bunch, lines(26)]);
    const sends = [...paced(`\n${lines(200)}`, 0.01), ...late, ...after(3.05, paced(lines(100), 0.01))];
    expect(recordInProcess(sends, { rateHz: 100 })).toMatchObject({ gaps: [], warnings: [] });
  });

  it("gives no time to a log that runs beside the readings", () => {
    const sends = V(300).map((value, index) => [0.02 * index, `\n>torque:${value}\nloop ${index} done\n`]);
    expect(recordInProcess(sends, { rateHz: 50 }).timeS.at(-1)).toBeCloseTo(5.98, 1);
  });
});

describe("a device's clock", () => {
  const rows = (stamps, reading = 7) => stamps.map((stamp) => `${stamp},${reading}\n`).join("");
  const steps = (length, from) => Array.from({ length }, (_, index) => from + 10 * index);

  it.each([
    ["second", [0, 12_053_000, ...steps(20, 20)], 0.21],
    ["last", [...steps(20, 0), 12_053_000], 0.19],
  ])("loses one line to an impossible stamp in the %s", (_, stamps, durationS) => {
    const { timeS, rejected } = recordInProcess(paced(`time_ms,raw\n${rows(stamps)}`, 0.01));
    expect([timeS.at(-1), rejected]).toEqual([durationS, 1]);
  });

  it("gives the same times and gaps read in bulk as line by line", () => {
    const steps = fc.array(fc.constantFrom(10, 10, 10, 11, 9, 0, 35, 45, 900, -25), { minLength: 300, maxLength: 300 });
    const property = fc.property(steps, (each) => {
      let stamp = 9000;
      const stamps = [10, 10, 10, ...each].map((step) => (stamp += step));
      // A plus sign is not plain, so such a line is read by itself.
      const [bulk, single] = [7, "+7"].map((reading) =>
        recordInProcess([[0, `time_ms,raw\n${rows(stamps, reading)}`]]),
      );
      expect([bulk.timeS, bulk.gaps]).toEqual([single.timeS, single.gaps]);
    });
    fc.assert(property, { numRuns: 10, seed: 4 });
  });

  it.each([
    ["a first line that lost its first digits", [0, ...steps(99, 900_000)]],
    ["two stamps in a row", [...steps(80, 0), 700_800, 700_810, ...steps(18, 820)]],
  ])("adds no time for %s", (_, stamps) => {
    expect(recordInProcess(paced(`time_ms,raw\n${rows(stamps)}`, 0.01)).timeS.at(-1)).toBeCloseTo(0.99, 1);
  });

  it("gives way to the computer's once it has stood still for three seconds", () => {
    const { timeS, feed } = recordInProcess(paced(`time_ms,raw\n${rows(Array(500).fill(7))}`, 0.02));
    expect([timeS.length, timeS[250], timeS[499]]).toEqual([500, expect.closeTo(5, 1), expect.closeTo(9.98, 1)]);
    expect(feed.warnings.map(({ code }) => code)).toEqual(["clock-stopped"]);
  });

  it("is not believed when it is set forward by an hour", () => {
    const { timeS } = recordInProcess(
      paced(`time_ms,raw\n${rows([...steps(400, 0), ...steps(100, 3_600_000)])}`, 0.01),
    );
    expect(timeS.at(-1)).toBeCloseTo(4.99, 1);
  });

  it("is taken up, with the unit, from a header that comes in mid-run", () => {
    const text = `\n${rows(steps(300, 7000))}time_ms,torque_Ncm\n${rows(steps(100, 0), 9)}`;
    const { timeS, channels, scale, gaps } = recordInProcess(paced(text, 0.01, { 301: 2 }));
    expect([timeS.length, channels, scale]).toEqual([400, [{ name: "torque_Ncm", unit: "Ncm" }], 0.01]);
    expect([timeS.at(-1), gaps.length]).toEqual([expect.closeTo(6, 1), 1]);
  });
});

it.each(STREAMS)("bears dropped, spliced and delayed bytes in a cut $kind", (stream) => expectDamageBorne(stream, 2));
