import type { Material } from "../../die/materials.ts";
import type { SimulationOptions } from "../../die/simulate-cut.ts";
import type { Notice } from "../../quantities/notice.ts";
import type { ConditionId, Conditions, Measure } from "../../quantities/quantity.ts";
import type { LoadKind } from "../../quantities/units.ts";
import type { WayBack } from "../../signal/trigger.ts";
import type { Words } from "../../wording/message.ts";
import type { Bins } from "../curve/bins.ts";
import type { Staging } from "../curve/staging.ts";
import type { Cut, Figures, SpecificForce, StagedCut } from "../model/cut.ts";

/** What a cut's figures depend on, beside its samples. */
export interface CutBasis {
  conditions: Conditions;
  /** Of the channel's values. */
  unit: string | null;
  /** The standard uncertainty of its calibration, in that unit. */
  calibrationUncertainty?: number | null;
}

/** A model's cut, to hold a measured one against. Its loads are in the channel's unit. */
export interface PredictedCut extends Partial<Figures> {
  kind: "prediction";
  /** From first contact, without halts. */
  curve: Bins;
  /** Empty where the model has no times of its own. */
  stageEndsS: number[];
  /** What it rests on, where that is not plain. */
  basis: Words | null;
  warnings: Notice[];
}

/** All that is particular to one kind of cutting. */
export interface Operation {
  label: Words;
  /** Its own, beside those that every operation has. */
  conditions: ConditionId[];
  /** Those of them that belong to the tool, and not to the work or the machine. */
  geometry: ConditionId[];
  /** Refuses sizes that cannot be, or cannot go together. */
  check: (conditions: Conditions) => void;
  /** The sizes that k_c rests on, also where they follow from the others. */
  sizes?: (conditions: Conditions) => Conditions | null;
  staging: Staging;
  /** What its cuts can give to an experiment. */
  measures: Measure[];
  /** The loads that give k_c, the likelier first, and the equations with their symbols in words. */
  loads: LoadKind[];
  equations: Words[];
  symbols: Words;
  /** A higher k_c is no metal's. The thinner the chips, the higher it is. */
  mostKc: number;
  /** From the level that the staging names first, and its standard uncertainty. */
  specificForce: (level: number, uncertainty: number, basis: CutBasis) => SpecificForce;
  /** How far the tool went through the work. */
  lengthMm: (cut: StagedCut, conditions: Conditions) => number | null;
  /** How fast it goes in, where its load is shown against depth. */
  feedMmS?: (conditions: Conditions) => number | null;
  /** Whether it leaves a thread, which can be inspected. */
  makesThread: boolean;
  wayBack?: WayBack;
  /** Its own model. Without one, the handbook is asked. */
  predict?: (cut: Cut, conditions: Conditions, materials?: Material[]) => PredictedCut | null;
  /** The simulator cuts with these where the conditions are silent. */
  example: Conditions;
  simulate: (
    conditions: Conditions,
    options: SimulationOptions,
  ) => { torqueNm: Float64Array; truth: object; summary: string };
}
