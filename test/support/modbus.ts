import { spawn } from "node:child_process";
import { once } from "node:events";
import { onCleanUp } from "./product.ts";
import { PYTHON, plugIn } from "./terminal.ts";

// Unit 7. Holding registers: 0 is −1234; 1 and 2 are 12.3 as a float; 3 and 4 are −100000 with the low word first.
const SERVER = `
import asyncio, logging, struct, sys
logging.disable()
from pymodbus.datastore import ModbusSequentialDataBlock as Block, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer
from pymodbus.transaction import ModbusRtuFramer
words = lambda kind, value: list(struct.unpack(">%dH" % (struct.calcsize(kind) // 2), struct.pack(">" + kind, value)))
holding = words("h", -1234) + words("f", 12.3) + words("i", -100000)[::-1]
unit = ModbusSlaveContext(hr=Block(0, holding), ir=Block(0, [40000, 1]), zero_mode=True)
async def main():
    server = ModbusSerialServer(ModbusServerContext({7: unit}, single=False), ModbusRtuFramer, port=sys.argv[1], baudrate=115200, ignore_missing_slaves=True)
    await server.start()
    print("ready", flush=True)
    await asyncio.Event().wait()
asyncio.run(main())
`;

/** Debian's pymodbus behind a pseudo-terminal. Its answers pass through `line.spoil` on their way. */
export async function modbusDevice(path?) {
  const [far, near] = [await plugIn(), await plugIn(path)];
  const server = spawn(PYTHON, ["-c", SERVER, far.path], { stdio: ["ignore", "pipe", "inherit"] });
  onCleanUp(() => server.kill("SIGKILL"));
  await once(server.stdout, "data");
  const line = { spoil: (frame) => frame };
  near.received.on("data", (text) => far.write(Buffer.from(text, "latin1")));
  far.received.on("data", (text) => near.write(line.spoil(Buffer.from(text, "latin1"))));
  return Object.assign(line, near);
}
