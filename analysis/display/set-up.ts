import { LOAD_UNITS, loadIn } from "../quantities/units.ts";
import { significant, unitText } from "../quantities/wording.ts";
import type { Calibration, Channel } from "../signal/channel.ts";
import { cutoffHz, type RcFilter } from "../signal/rc-filter.ts";
import { joined, msg, type Words } from "../wording/message.ts";

const SOURCES = {
  serial: (name: string) => msg`Serial port ${name}`,
  replay: (name: string) => msg`Replay of ${name}`,
  import: (name: string) => msg`Imported from ${name}`,
};
const ORIGINS = { weights: msg`From hung weights`, typed: msg`Typed in` };

interface RunSource {
  kind: keyof typeof SOURCES | "simulator";
  name: string;
  simulated: boolean;
}

export function describeSource({ kind, name, simulated }: RunSource): Words {
  return kind === "simulator" ? msg`Simulator` : joined([SOURCES[kind](name), simulated && msg`(simulated)`]);
}

export function lineEquation({ gives, scale, offset }: Pick<Calibration, "gives" | "scale" | "offset">): Words {
  const rest = msg`${offset < 0 ? "−" : "+"} ${significant(Math.abs(offset), 6)} ${unitText(LOAD_UNITS[gives])}`;
  return msg`${gives === "torque" ? "M" : "F"} = ${significant(scale, 6)} · reading ${rest}`;
}

export function describeCalibration({ calibration, unit }: Channel): Words {
  if (!calibration) return unit && loadIn(unit) ? msg`From the readings' unit, ${unitText(unit)}` : msg`None`;
  const { origin, gives, id, range, uncertainty } = calibration;
  return joined(
    [
      msg`${ORIGINS[origin]}${id ? ` (${id})` : ""}: ${lineEquation(calibration)}`,
      range && msg`valid from ${significant(range[0])} to ${significant(range[1])} ${unitText(LOAD_UNITS[gives])}`,
      uncertainty !== null && msg`standard uncertainty ${significant(uncertainty, 2)} ${unitText(LOAD_UNITS[gives])}`,
    ],
    "; ",
  );
}

export function describeFilter(filter: RcFilter): Words {
  return msg`Cutoff ${significant(cutoffHz(filter))} Hz (${significant(filter.resistanceOhm / 1000)} kΩ, ${significant(filter.capacitanceF * 1e6)} µF)`;
}
