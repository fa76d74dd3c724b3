import { useEffect, useState } from "preact/hooks";
import type { TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { RIG_LIMIT_NM } from "../../analysis/signal/channel.ts";
import { route } from "../client/router.ts";
import type { FormProps } from "../components/inputs-form.tsx";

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

/** The page's inputs as typed. They come from the address, and the address follows them. */
export function useTypedDie(): FormProps {
  const address = route.value;
  const [edited, setEdited] = useState<{ address: URL; typed: TypedInputs }>();
  const fromAddress = address.search ? Object.fromEntries(address.searchParams) : FIRST_DIE;
  const typed = edited?.address === address ? edited.typed : fromAddress;
  useEffect(() => {
    if (edited?.address !== address) return;
    // By the clock: a delay that began anew with each change would never end while changes keep coming.
    const waitMs = ADDRESS_INTERVAL_MS - (Date.now() % ADDRESS_INTERVAL_MS);
    const timer = setTimeout(() => history.replaceState(null, "", queryOf(edited.typed)), waitMs);
    return () => clearTimeout(timer);
  }, [edited, address]);
  const change = (changed: TypedInputs): void =>
    setEdited((last) => ({
      address,
      typed: { ...(last?.address === address ? last.typed : fromAddress), ...changed },
    }));
  return { typed, change };
}
