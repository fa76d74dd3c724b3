import type { CalibrationFit } from "../../analysis/calibration/fit-calibration.ts";
import type { Weighing } from "../../analysis/calibration/weighing.ts";
import { type Fact, figure, sectionOf, textOf } from "../../analysis/display/blocks.ts";
import { calibrationSections } from "../../analysis/display/calibration/sections.ts";
import { STANDARD_GRAVITY_M_S2 } from "../../analysis/quantities/registry.ts";
import { counted, joined, localTime, msg } from "../../analysis/wording/message.ts";
import type { Report } from "../report/report.ts";
import type { StoredCalibration } from "./calibrations.ts";

const METHOD = msg`The line is the least-squares fit of the applied load on the reading. Percentages are of the range of the applied loads. Non-linearity is the greatest mean residual at any one load. Hysteresis is the greatest gap between unloading and loading at the same load. The standard uncertainty is s·√(1 + h), for the residual standard deviation s and the greatest leverage h. It covers the scatter of the readings and the line's own error, and not an error in the weights or in the length of the arm.`;

const SIGNATURES = [msg`Calibrated by (signature)`, msg`Checked by (signature)`].map((label) => ({
  label,
  cell: "\n ",
}));

/** The certificate of a stored calibration, or of a weighing that was only worked out. */
export function certificateOf(weighing: Weighing & Partial<StoredCalibration>, fit: CalibrationFit): Report {
  const { id, savedAt, armMm, instrument, points } = weighing;
  const isTorque = fit.gives === "torque";
  const weighed = points.some(({ massKg }) => massKg !== null);
  const facts: Fact[] = [
    { label: msg`Instrument`, cell: instrument },
    { label: msg`Operator`, cell: weighing.operator },
    { label: msg`Saved`, cell: savedAt ? localTime(savedAt) : "" },
    { label: msg`Readings from`, cell: weighing.source },
    {
      label: isTorque ? msg`Applied torque` : msg`Applied force`,
      cell: weighed ? msg`${isTorque ? "m·g·L" : "m·g"}, with g = ${STANDARD_GRAVITY_M_S2} m/s²` : msg`as given`,
    },
    { label: msg`Arm L`, cell: armMm ? figure(armMm) : "", unit: "mm" },
    { label: msg`Notes`, cell: weighing.notes },
  ];
  const stated = facts.filter(({ cell }) => textOf(cell));
  return {
    title: joined([msg`Calibration certificate`, id]),
    subtitle: msg`${instrument || (isTorque ? msg`Torque dynamometer` : msg`Force dynamometer`)}, under ${counted(points.length, "static load")}`,
    simulated: weighing.simulated,
    sections: [...calibrationSections(fit), sectionOf(msg`Conditions and method`, stated, METHOD, SIGNATURES)],
  };
}
