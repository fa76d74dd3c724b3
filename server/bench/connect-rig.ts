import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { eitherOf, msg } from "../../analysis/wording/message.ts";
import { followedPort, identifyPort, locatePort } from "../../daq/sources/ports.ts";
import type { Bench } from "./bench.ts";
import { type Rig, untared } from "./rig-file.ts";

/** Makes a port the rig's: opens it now, and looks for it at the next start. */
export async function connectRig(bench: Bench, path: string): Promise<void> {
  const port = await identifyPort(path);
  const known = bench.rig.port;
  const sameDevice = !known || (known.usbId ? known.usbId === port.usbId : known.path === path);
  // The bench waits for a port that is busy, so that is the rig's too.
  await bench.useSerial(path).finally(() => bench.save((rig) => ({ port, ...(!sameDevice && untared(rig)) })));
}

/** Where the rig's port is now, if it is attached, and what had to be assumed for that. */
export async function findRig({ port }: Rig): Promise<{ path: string | null; warnings: Notice[] }> {
  const path = port && (await locatePort(port));
  if (!port || !path) return { path: null, warnings: [] };
  if (path !== port.path) return { path, warnings: [followedPort(port, path)] };
  const { alike } = await identifyPort(path);
  if (!alike) return { path, warnings: [] };
  const text = msg`${path} is used as before, but its adapter cannot be told from that on ${eitherOf(alike)}, and their names may have been swapped. Check that it is the rig.`;
  return { path, warnings: [notice("port-ambiguous", text)] };
}
