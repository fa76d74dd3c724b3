import type { TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { RIG_LIMIT_NM } from "../../analysis/signal/channel.ts";
import { route } from "../client/router.ts";

/** The thesis's worked example, on the material that it studied most. */
const FIRST_DIE: TypedInputs = {
  thread: "M20x1.5",
  lands: "5",
  chamferDeg: "20",
  rakeDeg: "20",
  material: "D16T",
  maxTorqueNm: String(RIG_LIMIT_NM),
};

/** Browsers ration changes of address, and a slider makes sixty a second. */
const ADDRESS_INTERVAL_MS = 300;

export function queryOf(typed: TypedInputs): string {
  return `?${new URLSearchParams(Object.entries(typed).filter(([, text]) => text !== ""))}`;
}

/** The page's inputs as typed. The address holds them. */
export function typedDie(): TypedInputs {
  return route.value.search ? Object.fromEntries(route.value.searchParams) : FIRST_DIE;
}

let addressTimer: number | undefined;

/** The page follows at once, and the browser's address soon after. */
export function changeDie(changed: TypedInputs): void {
  route.value = new URL(queryOf({ ...typedDie(), ...changed }), route.value);
  // By the clock: a delay that began anew with each change would never end while changes keep coming.
  const waitMs = ADDRESS_INTERVAL_MS - (Date.now() % ADDRESS_INTERVAL_MS);
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(() => history.replaceState(null, "", route.value), waitMs);
}
