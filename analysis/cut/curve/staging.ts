import type { Notice, Refusal } from "../../quantities/notice.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { RcFilter } from "../../signal/rc-filter.ts";
import type { Words } from "../../wording/message.ts";
import type { StagedCut } from "../model/cut.ts";
import type { ReadAs } from "../model/reading.ts";
import type { ChannelTrace } from "./bins.ts";
import type { Survey } from "./loads.ts";

/** A cut as it was found, and the same cut between boundaries that the user has put. */
export interface FoundCut {
  staged: StagedCut;
  movedTo: (boundariesS: number[]) => ({ kind: "moved" } & StagedCut) | Refusal;
}

export interface Findings {
  found: FoundCut[];
  /** On loads that are no cuts. */
  warnings: Notice[];
}

export interface StagingInput {
  /** Without lone spikes. */
  samples: ChannelTrace;
  /** The same, in bins of a few milliseconds where they are crowded. */
  trace: ChannelTrace;
  survey: Survey;
  conditions: Conditions;
  filter: RcFilter;
}

/** One way to divide loads into stages. Several operations may share it. */
export interface Staging {
  /** Stored with boundaries that were moved by hand. */
  id: string;
  /** What a level can be read as by hand. The first gives k_c. */
  levels: ReadAs[];
  /** Whether the load may fall apart into the pulses of single teeth. */
  mayPulse: boolean;
  /** The loads, as averages over different times show them, the likeliest first. */
  surveys: (trace: ChannelTrace, conditions: Conditions) => Survey[];
  stage: (input: StagingInput) => Findings;
  /** Where a cut's spectrum ends, if before half the rate. */
  highestHz?: (conditions: Conditions) => number;
  words: Record<"heading" | "chart" | "peak" | "method", Words>;
}
