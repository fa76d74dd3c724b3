import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../analysis/quantities/input-error.ts";

export interface Port {
  path: string;
  description: string;
  /** Vendor, product and serial number: what stays the same when the port's name changes. */
  usbId: string | null;
}

/** Virtual consoles such as /dev/tty1 are terminals too, but no serial devices. */
const DEVICE_PATH = /^\/dev\/(tty\.?[A-Za-z][\w.-]*|cu\.[\w.-]+|pts\/\d+|rfcomm\d+)$/;
const WINDOWS_PORT = /^(\\\\\.\\)?COM\d+$/i;

function usbIdOf(vendor?: string, product?: string, serial?: string): string | null {
  return vendor && product ? `${vendor}:${product}:${serial ?? ""}`.toLowerCase() : null;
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

/** Where a port is now: under its USB identity if it has one, else under its name. Null if it is not attached. */
export async function locatePort({ path, usbId }: Pick<Port, "path" | "usbId">): Promise<string | null> {
  if (!usbId && process.platform !== "win32") return existsSync(path) ? path : null;
  const alike = (await listPorts()).filter((port) => (usbId ? port.usbId === usbId : port.path === path));
  return (alike.find((port) => port.path === path) ?? (alike.length === 1 ? alike[0] : null))?.path ?? null;
}

export async function usbIdAt(path: string): Promise<string | null> {
  const device = existsSync(path) ? realpathSync(path) : path;
  if (device.startsWith("/dev/pts/")) return null;
  return (await listPorts()).find((port) => port.path.toLowerCase() === device.toLowerCase())?.usbId ?? null;
}

export function isSerialDevice(path: string): boolean {
  if (process.platform === "win32") return WINDOWS_PORT.test(path);
  return existsSync(path) && DEVICE_PATH.test(realpathSync(path)) && statSync(path).isCharacterDevice();
}

/** serialport gives no error codes, only each system's own words. */
export function adviceOn(path: string, error: unknown): string {
  const message = messageOf(error);
  if (/no such (file|device)|not found/i.test(message)) {
    return `The port ${path} does not exist. Check the cable; "dietorque ports" lists the ports that are attached.`;
  }
  if (/busy|lock|temporarily unavailable|access denied/i.test(message)) {
    return `The port ${path} is busy. Close the other program that uses it, such as the Arduino serial monitor or another dietorque.`;
  }
  if (/permission denied/i.test(message)) {
    return `Permission to use the port ${path} is denied. Join the dialout group (sudo usermod -aG dialout $USER), then log in again.`;
  }
  return `${path} cannot be opened as a serial port (${message.replace(/^Error:? /, "")}). Check its name and the baud rate.`;
}
