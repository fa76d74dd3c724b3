import { msg } from "../wording/message.ts";
import { type Heading, nameWithoutUnit } from "./headings.ts";
import { isNameOf, mentions, wordsIn } from "./meaning.ts";
import { type Notice, notice } from "./notice.ts";
import type { Dimension, QuantityId } from "./registry.ts";
import { factorBetween, sizeIn, unitNamed } from "./units.ts";
import { unitText } from "./wording.ts";

// Which of a trace's columns is the time and which the torque. A port and a file are judged by these same ranks.

const NO_LOAD: (Dimension | undefined)[] = ["share", "celsius", "fahrenheit", "rotation", "angle"];
// biome-ignore format: a list
const AS_READ: (Dimension | undefined)[] = ["rotation", "speed", "feed", "celsius", "fahrenheit", "length", "angle", "time"];
const NO_TORQUE: QuantityId[] = ["voltage", "counts", "current", "force", "temperature"];
/** "Elapsed cycles" rise too, and are no time. */
const ENDS_IN_COUNT = / (cycles|revolutions|revs|turns|steps|samples|points)$/;

/** How surely a column is the time; 0 if it is not. Above 2, its name says so. */
export function timeRank(heading: Heading, rises: () => boolean): number {
  const name = nameWithoutUnit(heading).replace(/ \(\d+\)$/, "");
  const inTime = sizeIn("time", heading.unit) !== undefined;
  // A capital T is also a torque or a temperature.
  if (/^t$/i.test(name) && !inTime && (name === "T" || heading.unit)) return !heading.unit && rises() ? 2 : 0;
  if (isNameOf("time", name)) return 5;
  const words = name.replace(/(?<!\p{L})\p{L}{1,2}(?!\p{L})/gu, "");
  const mayBeTime = inTime || (!heading.unit && !ENDS_IN_COUNT.test(wordsIn(name)));
  if (mentions("time", words) && mayBeTime && rises()) return 4;
  return inTime && rises() ? 2 : 0;
}

/** How surely a column is the torque. Above 1, its name or unit says so; below 0, they say that it is no load. */
export function torqueRank(heading: Heading): number {
  const { unit } = heading;
  const name = nameWithoutUnit(heading);
  const inTorque = sizeIn("torque", unit) !== undefined;
  // A lone m is also a mass, and a small one after other words is metres or "middle".
  const words = name.replace(/(?<=[^\p{L}])[mм](?!\p{L})/gu, "");
  const isNamed = mentions("torque", words) && (unit === null || name.length > 1 || inTorque);
  const clues = (isNamed ? 4 : 0) + (inTorque ? 5 : 0);
  if (clues > 0) return clues - (mentions("derived", heading.name) || mentions("bending", name) ? 2 : 0);
  if (isNameOf("temperature", name) || isNameOf("rpm", name) || NO_LOAD.includes(unitNamed(unit)?.dimension))
    return -0.5;
  return /^(raw|reading)$/i.test(name) ? 1 : 0;
}

/** Of a speed, a temperature or a position, the reading itself is wanted, and not its rise above a zero. */
export function isAsRead({ name, unit }: Heading): boolean {
  if (unit !== null) return AS_READ.includes(unitNamed(unit)?.dimension);
  return isNameOf("rpm", name) || isNameOf("temperature", name) || namesCounter(name);
}

/** Whether a name is one that a count of rows would have. */
export function namesCounter(name: string): boolean {
  return isNameOf("sampleNumber", name) || isNameOf("runNumber", name);
}

/** Whether readings with no calibration could be in N·m: nothing in their heading says that they are anything else. */
export function mayBeTorque({ name, unit }: Heading): boolean {
  const isUnit = unitNamed(name) !== undefined && !/^[MМ]$/.test(name);
  return unit === null && !isUnit && !NO_TORQUE.some((id) => mentions(id, name));
}

/** A column in the unit that the user gave, with a notice if its heading has another. */
export function withGivenUnit(heading: Heading, unit: string): { heading: Heading; warnings: Notice[] } {
  const agrees = heading.unit === null || factorBetween(heading.unit, unit) === 1;
  const text = msg`"${heading.name}" is read in ${unitText(unit)}, as was asked, though it says ${heading.unit ?? ""}.`;
  return { heading: { name: heading.name, unit }, warnings: agrees ? [] : [notice("unit-overruled", text)] };
}
