import type { OperationId } from "../quantities/quantity.ts";
import type { Words } from "../wording/message.ts";
import { DRILLING_MATERIALS } from "./operations/drilling/tables.ts";
import { MILLING_MATERIALS } from "./operations/milling/tables.ts";
import { TURNING_MATERIALS } from "./operations/turning/tables.ts";

const WITH_A_LOAD: Partial<Record<OperationId, [id: string, { name: Words }][]>> = {
  drilling: Object.entries(DRILLING_MATERIALS),
  turning: Object.entries(TURNING_MATERIALS).filter(([, { force }]) => force),
  // Aluminium and copper go by the alloy, which is no condition of a run.
  milling: Object.entries(MILLING_MATERIALS).filter(([, { machinability }]) => typeof machinability === "number"),
};

/** The materials for which an operation's load can be predicted. */
export function handbookMaterials(operation: OperationId): { id: string; name: Words }[] {
  return (WITH_A_LOAD[operation] ?? []).map(([id, { name }]) => ({ id, name }));
}
