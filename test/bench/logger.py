"""The yardstick for `record`: reads a port in chunks, parses, calibrates, filters, and stores the lines as they came."""
import math, os, sys, tty

port, out_path, wanted = sys.argv[1], sys.argv[2], int(sys.argv[3])
TAU_S, SCALE, OFFSET = 24e3 * 4.7e-6, 0.0025, -1.0


def main():
    device = os.open(port, os.O_RDWR | os.O_NOCTTY)
    tty.setraw(device)
    print("Recording from", port, file=sys.stderr, flush=True)
    rest, count, last_us, filtered = b"", 0, None, 0.0
    with open(out_path, "wb") as out:
        while count < wanted:
            *lines, rest = (rest + os.read(device, 65536)).split(b"\n")
            kept = []
            for line in lines:
                try:
                    time_text, raw_text = line.split(b",")
                    time_us, torque = int(time_text), SCALE * float(raw_text) + OFFSET
                except ValueError:
                    continue
                if last_us is None:
                    filtered = torque
                else:
                    filtered += (1 - math.exp((last_us - time_us) / 1e6 / TAU_S)) * (torque - filtered)
                last_us = time_us
                kept.append(line)
            if kept:
                out.write(b"\n".join(kept) + b"\n")
                out.flush()
            count += len(kept)
        os.fsync(out.fileno())


main()
