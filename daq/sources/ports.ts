import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";

export interface Port {
  path: string;
  description: string;
  /** Vendor, product and serial number: what stays the same when the port's name changes. */
  usbId: string | null;
}

/** A port as it was last seen. */
export interface KnownPort extends Pick<Port, "path" | "usbId"> {
  /** Other ports that had the same identity then, as adapters with no serial number do. */
  alike?: string[];
}

/** Virtual consoles such as /dev/tty1 are terminals too, but no serial devices. */
const DEVICE_PATH = /^\/dev\/(tty\.?[A-Za-z][\w.-]*|cu\.[\w.-]+|pts\/\d+|rfcomm\d+)$/;
const WINDOWS_PORT = /^(\\\\\.\\)?COM\d+$/i;

function usbIdOf(vendor?: string, product?: string, serial?: string): string | null {
  return vendor && product ? withoutSocket(`${vendor}:${product}:${serial ?? ""}`.toLowerCase()) : null;
}

/** For an adapter with no serial number, Windows gives its USB socket, such as 5&2d1e&0&3. */
const withoutSocket = (usbId: string): string => usbId.replace(/:[^:]*&[^:]*$/, ":");

export const isSameUsbId = (one: string, other: string): boolean => withoutSocket(one) === withoutSocket(other);

/** As the list of ports spells it, where it was typed as a link, in small letters, or with Windows' prefix. */
function listedName(path: string): string {
  if (WINDOWS_PORT.test(path)) return path.replace(/^\\\\\.\\/, "").toUpperCase();
  return existsSync(path) ? realpathSync(path) : path;
}

/** USB adapters first. */
export async function listPorts(): Promise<Port[]> {
  const { SerialPort } = await import("serialport");
  const ports = await SerialPort.list().then(
    (found) =>
      found.map(({ path, manufacturer, vendorId, productId, serialNumber }) => ({
        path,
        description: manufacturer ?? "",
        usbId: usbIdOf(vendorId, productId, serialNumber),
      })),
    () => listKernelPorts(),
  );
  return ports.sort((a, b) => Number(b.usbId !== null) - Number(a.usbId !== null));
}

/** On Linux serialport asks udevadm, which a small system may lack. The kernel knows the USB adapters too. */
export function listKernelPorts(folder: string = "/sys/class/tty"): Port[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^tty(USB|ACM)\d+$/.test(name)) : [];
  return names.map((name) => {
    const attribute = (key: string): string | undefined => {
      // Not joined, since that would take out the ".." before the link is followed.
      const files = ["..", "../.."].map((up) => `${join(folder, name, "device")}/${up}/${key}`);
      const file = files.find((candidate) => existsSync(candidate));
      return file && readFileSync(file, "utf8").trim();
    };
    return {
      path: `/dev/${name}`,
      description: attribute("product") ?? "",
      usbId: usbIdOf(attribute("idVendor"), attribute("idProduct"), attribute("serial")),
    };
  });
}

/**
 * Where a port is now; null if it is not attached. It is followed to a new name only where one port alone has its USB
 * identity, and that one was not already there beside it.
 */
export async function locatePort({ path, usbId, alike = [] }: KnownPort): Promise<string | null> {
  if (!usbId && !WINDOWS_PORT.test(path)) return existsSync(path) ? path : null;
  const ports = (await listPorts()).filter((port) => !usbId || (port.usbId && isSameUsbId(port.usbId, usbId)));
  if (ports.some((port) => port.path === listedName(path))) return path;
  const candidates = usbId ? ports.filter((port) => !alike.includes(port.path)) : [];
  return candidates.length === 1 && ports.length > alike.length ? candidates[0].path : null;
}

export async function identifyPort(path: string): Promise<KnownPort> {
  const name = listedName(path);
  const ports = name.startsWith("/dev/pts/") ? [] : await listPorts();
  const usbId = ports.find((port) => port.path === name)?.usbId ?? null;
  const alike = ports.filter((port) => usbId && port.usbId === usbId && port.path !== name).map((port) => port.path);
  return { path, usbId, ...(alike.length > 0 && { alike }) };
}

export function followedPort({ path, usbId }: KnownPort, now: string): Notice {
  return notice(
    "port-followed",
    usbId && withoutSocket(usbId).endsWith(":")
      ? msg`${path} is gone, and ${now} is used in its place as the only new adapter of its kind. That kind has no serial number, so check that it is the same device.`
      : msg`The device that was on ${path} is now on ${now}. It was known by its serial number.`,
  );
}

export function isSerialDevice(path: string): boolean {
  if (process.platform === "win32") return WINDOWS_PORT.test(path);
  return existsSync(path) && DEVICE_PATH.test(realpathSync(path)) && statSync(path).isCharacterDevice();
}

/** serialport gives no error codes, only each system's own words. */
export function adviceOn(path: string, error: unknown): Words {
  const message = error instanceof Error ? error.message : String(error);
  if (/no such (file|device)|not found/i.test(message)) {
    return msg`The port ${path} does not exist. Check the cable; "dietorque ports" lists the ports that are attached.`;
  }
  if (/busy|lock|temporarily unavailable|access denied/i.test(message)) {
    return msg`The port ${path} is busy. Close the other program that uses it, such as the Arduino serial monitor or another dietorque.`;
  }
  if (/permission denied/i.test(message)) {
    return msg`Permission to use the port ${path} is denied. Join the dialout group (sudo usermod -aG dialout $USER), then log in again.`;
  }
  return msg`${path} cannot be opened as a serial port (${message.replace(/^Error:? /, "")}). Check its name and the baud rate.`;
}
