import { normalFrom, seededRandom } from "../../analysis/statistics/random.ts";
import { BRIDGE } from "../lines/presets.ts";

const IDLE_NOISE_NM = 0.02;
const HEADER = `${BRIDGE.header}\r\n# simulated by dietorque: raw is the torque in N.m\r\n`;

/** What the bridge would print, with a mark after each header that it is simulated. */
export class SimulatedBridge {
  readonly rateHz: number;
  /** A steady torque, as from a weight on the arm. */
  loadNm = 0;
  /** What is still to come of a cut, in N·m at this rate. */
  cut: Float64Array = new Float64Array();
  readonly #random: () => number;
  #printed = 0;

  constructor(rateHz: number = BRIDGE.rateHz, seed: number = 1) {
    this.rateHz = rateHz;
    this.#random = seededRandom(seed);
  }

  print(samples: number): string {
    let text = this.#printed === 0 && samples > 0 ? "\r\n" : "";
    for (let index = 0; index < samples; index++, this.#printed++) {
      if (this.#printed % Math.ceil(this.rateHz) === 0) text += HEADER;
      const torqueNm = this.loadNm + (this.cut[index] ?? IDLE_NOISE_NM * normalFrom(this.#random));
      text += `${Math.round((this.#printed * 1e6) / this.rateHz) % 2 ** 32},${torqueNm.toFixed(3)}\r\n`;
    }
    this.cut = this.cut.subarray(samples);
    return text;
  }
}
