import { closeSync } from "node:fs";
import { isatty } from "node:tty";

/** Ctrl-C, a closed terminal and a polite kill all end a command cleanly. npm passes a Ctrl-C on, so one may come twice. */
export function onInterrupt(finish: () => unknown): void {
  let interrupted = false;
  const interrupt = (): void => {
    if (!interrupted) finish();
    interrupted = true;
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, interrupt);
  // What can no longer be printed must not end the program before its run is stored.
  for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners("error").on("error", () => {});
  // At its exit Node restores each terminal's modes, and aborts if the terminal is gone. It passes over a closed file.
  const terminals = [0, 1, 2].filter((file) => isatty(file));
  process.on("exit", () => {
    for (const file of terminals) if (!isatty(file)) closeSync(file);
  });
}
