import { sum } from "simple-statistics";
import { refuseAt } from "../quantities/input-error.ts";
import { notice } from "../quantities/notice.ts";
import { significant } from "../quantities/wording.ts";
import { msg } from "../wording/message.ts";
import { cuttingShape } from "./cutting-shape.ts";
import { chamferLengthMm, type Die } from "./teeth.ts";

/** Each sizing turn's share of M_sizing: the means of Ivanov 2010, table 5.15. */
export const SIZING_SHARES = [0.42, 0.23, 0.31, 0.04];

const CUTTING_PART_PITCHES = 3;

interface CurveInput {
  cuttingTorqueNm: number;
  sizingTorqueNm: number;
  /** With its chamfer, if it has one. */
  blankLengthMm: number;
  blankChamferDeg?: number;
  /** One a sizing turn, in any proportion. */
  sizingShares?: number[];
  /** The travel from first contact at which the first sizing turn enters. */
  sizingStartMm?: number;
}

export type TorqueCurve = ReturnType<typeof torqueCurve>;

/** The published shares for any number of turns: the first few of them, or the last one spread over the rest. */
export function sizingSharesOf(turns: number): number[] {
  const last = SIZING_SHARES.length - 1;
  return Array.from({ length: turns }, (_, turn) =>
    turn < last ? SIZING_SHARES[turn] : SIZING_SHARES[last] / (turns - last),
  );
}

/** The torque through the five stages. Each part of the die leaves the blank as it entered, a blank's length later. */
export function torqueCurve(die: Die, input: CurveInput) {
  const { cuttingTorqueNm, sizingTorqueNm, blankLengthMm, blankChamferDeg, sizingShares = SIZING_SHARES } = input;
  const { groove } = die;
  const square = cuttingShape(die);
  const entry = blankChamferDeg === undefined ? square : cuttingShape(die, blankChamferDeg);
  const cuttingMm = Math.max(square.lengthMm, entry.lengthMm);
  const { sizingStartMm = Math.max(CUTTING_PART_PITCHES * groove.pitchMm, cuttingMm) } = input;

  const blankChamferMm = chamferLengthMm({ groove, chamferDeg: blankChamferDeg ?? 90 });
  if (blankChamferMm >= blankLengthMm) {
    const text = msg`The blank is ${significant(blankLengthMm)} mm long, but its chamfer alone takes ${significant(blankChamferMm)} mm. Give a longer blank or a steeper chamfer.`;
    refuseAt("blankLengthMm", text);
  }
  if (sizingStartMm < cuttingMm) {
    const text = msg`The sizing turns cannot start at ${significant(sizingStartMm)} mm, since the cutting teeth take the first ${significant(cuttingMm)} mm. Start them later.`;
    refuseAt("sizingStartMm", text);
  }

  const allShares = sum(sizingShares);
  function sizingShareAt(travelMm: number): number {
    const turns = (travelMm - sizingStartMm) / groove.pitchMm;
    if (turns >= sizingShares.length) return 1;
    return (
      sizingShares.reduce((total, share, turn) => total + share * Math.min(1, Math.max(0, turns - turn)), 0) / allShares
    );
  }

  const exitMm = blankLengthMm - entry.delayMm;
  const allInMm = sizingStartMm + sizingShares.length * groove.pitchMm;
  const lengthMm = exitMm + allInMm;
  const entered = [entry.lengthMm, allInMm].map((endMm) => Math.min(endMm, exitMm));
  const tooShort = msg`On a blank of ${significant(blankLengthMm)} mm the teeth start to leave before the whole die is in, so the torque stays under M_total. A blank of ${Math.ceil(allInMm + entry.delayMm)} mm or more shows all five stages.`;
  const cuttingNmAt = (travelMm: number): number =>
    cuttingTorqueNm * Math.max(0, entry.shareAt(travelMm) - square.shareAt(travelMm - exitMm));
  const sizingNmAt = (travelMm: number): number =>
    travelMm >= lengthMm ? 0 : sizingTorqueNm * (sizingShareAt(travelMm) - sizingShareAt(travelMm - exitMm));
  return {
    /** The torque's two parts and their sum, at a travel from first contact. */
    cuttingNmAt,
    sizingNmAt,
    totalNmAt: (travelMm: number): number => cuttingNmAt(travelMm) + sizingNmAt(travelMm),
    /** The travel at which each of the five stages ends. On a short blank a stage may have no length. */
    stageEndsMm: [...entered, exitMm, exitMm + square.lengthMm, lengthMm],
    lengthMm,
    warnings: exitMm < allInMm ? [notice("short-blank", tooShort)] : [],
  };
}

/** The die advances one pitch a revolution. */
export function feedMmS(pitchMm: number, rpm: number): number {
  return (pitchMm * rpm) / 60;
}
