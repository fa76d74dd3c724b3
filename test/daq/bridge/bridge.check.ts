import { mean, sampleStandardDeviation } from "simple-statistics";
import { beforeAll, describe, expect, it } from "vitest";
import { joinBatches } from "../../../analysis/signal/trace.ts";
import { normalFrom, seededRandom } from "../../../analysis/statistics/random.ts";
import { LineReader } from "../../../daq/lines/line-reader.ts";
import { DEFAULT_LINE_SETTINGS } from "../../../daq/lines/line-settings.ts";
import { BRIDGE } from "../../../daq/lines/presets.ts";
import { scratchFolder } from "../../support/product.ts";
import { compileSketch, runSketch } from "./emulator.ts";

/** One step of a ten-bit converter against 5 V. It gives floor(V / STEP_V), up to 1023. */
const STEP_V = 5 / 1024;
const USB_PACKET_BYTES = 64;

let sketch = null;
beforeAll(() => {
  sketch = compileSketch(scratchFolder());
});

/** What dietorque makes of these bytes, with its default settings. */
function parsed(bytes) {
  const heard = { streams: [], batches: [], gaps: [], rejected: [] };
  const reader = new LineReader(DEFAULT_LINE_SETTINGS, {
    stream: (stream) => heard.streams.push(stream),
    samples: (batch) => heard.batches.push(batch),
    gap: (gap) => heard.gaps.push(gap),
    rejected: (rejection) => heard.rejected.push(rejection),
    warn: () => {},
  });
  const arrivalS = (at) => at / 2600;
  for (let at = 0; at < bytes.length; at += USB_PACKET_BYTES) {
    reader.push(bytes.subarray(at, at + USB_PACKET_BYTES), arrivalS(at));
  }
  reader.flush(arrivalS(bytes.length));
  const { timeS, columns } = joinBatches(heard.batches);
  return { ...heard, timeS: [...timeS], raw: [...columns[0]] };
}

const readingsOf = (options) => parsed(runSketch(sketch, options).bytes);

function expectEvenSteps({ timeS, gaps, rejected }) {
  for (let index = 1; index < timeS.length; index++) expect(timeS[index] - timeS[index - 1]).toBeCloseTo(0.005, 9);
  expect({ gaps, rejected }).toEqual({ gaps: [], rejected: [] });
}

describe("the bridge in an emulator", () => {
  it.each([
    [0, 0],
    [1, 16 * 204],
    [2.5, 16 * 512],
    [5, BRIDGE.highestRaw],
  ])("reads %f V as %i", (volts, raw) => {
    expect(new Set(readingsOf({ durationS: 0.15, voltsAt: () => volts }).raw)).toEqual(new Set([raw]));
  });

  describe("over two seconds", () => {
    const voltsAt = (timeS) => 2.5 + 2 * Math.sin(2 * Math.PI * 1.5 * timeS);
    let output = null;
    beforeAll(() => {
      output = runSketch(sketch, { durationS: 2.2, voltsAt });
    });

    it("begins with a blank line and the header, and repeats the header every second", () => {
      const lines = output.bytes.toString().split("\r\n");
      expect(lines[0]).toBe("");
      expect(lines.flatMap((line, index) => (line === BRIDGE.header ? [index] : []))).toEqual([1, 202, 403]);
      expect(Math.abs(output.baud / 115_200 - 1)).toBeLessThan(0.025);
    });

    it("keeps its rate by the processor's clock, and loses no sample", () => {
      const sameLineASecondLaterS = output.lineEndsS[301] - output.lineEndsS[100];
      expect(sameLineASecondLaterS).toBeCloseTo(200 / BRIDGE.rateHz, 3);
      expectEvenSteps(parsed(output.bytes));
    });

    it("follows a changing voltage", () => {
      // The first sample's period runs from 20 to 25 ms after reset.
      const errorsV = parsed(output.bytes).raw.map(
        (raw, index) => (raw / 16 + 0.5) * STEP_V - voltsAt(0.0223 + index * 0.005),
      );
      expect(errorsV.length).toBeGreaterThan(430);
      expect(Math.max(...errorsV.map(Math.abs))).toBeLessThan(2 * STEP_V);
    });

    it("is understood by a reader that joins in mid-line", () => {
      const late = parsed(output.bytes.subarray(500));
      expect(late.streams).toMatchObject([{ channels: [{ name: "raw" }], timing: "device" }]);
      expect(late.raw).toEqual(parsed(output.bytes).raw.slice(-late.raw.length));
      expectEvenSteps(late);
    });
  });

  it("goes on evenly where its clock wraps, with the longest lines that it prints", () => {
    const readings = readingsOf({ durationS: 0.6, voltsAt: () => 5, clockStartUs: 2 ** 32 - 301_000 });
    expect(readings.timeS.length).toBeGreaterThan(110);
    expectEvenSteps(readings);
  });

  it("resolves a quarter of a converter step only where the input has noise", () => {
    const random = seededRandom(1);
    const rawAt = (steps, noiseSteps) =>
      readingsOf({ durationS: 0.8, voltsAt: () => (steps + noiseSteps * normalFrom(random)) * STEP_V }).raw;
    expect(mean(rawAt(400.5, 0))).toBe(mean(rawAt(400.25, 0)));

    const [lower, higher] = [rawAt(400.25, 0.5), rawAt(400.5, 0.5)];
    expect(Math.abs(mean(higher) - mean(lower) - 16 / 4)).toBeLessThan(0.8);
    // Sixteen conversions, each with the noise and the rounding: 4 · √(0.5² + 1/12) = 2.31.
    expect(Math.abs(sampleStandardDeviation(lower) - 2.31)).toBeLessThan(0.4);
  });
});
