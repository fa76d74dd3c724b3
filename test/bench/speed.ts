import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { median, quantile } from "simple-statistics";
import findBrowser from "../support/find-browser.ts";
import { cleanUp, PROGRAM, scratchFolder } from "../support/product.ts";
import { peakMemory, recordAlone, recordInPython, recordThroughServer, watchLive } from "./acquisition.ts";
import { bridgeStream, channelsFile, traceFile } from "./inputs.ts";
import { firstListTimers, idleShares, recordUnderLoad, workspaceOf } from "./long-list.ts";
import { reporterOn, usageOf } from "./reports.ts";

const REPEATS = 5;
const LINES = 1_000_000;
const asked = (name) => process.argv.length <= 3 || process.argv.includes(name);

/** The medians of several turns. The contenders take turns, so that a busy moment costs them alike. */
async function medians(contenders, repeats = REPEATS) {
  const results = contenders.map(() => []);
  for (let turn = 0; turn < repeats; turn++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results.map((values) =>
    Array.isArray(values[0]) ? values[0].map((_, at) => median(values.map((each) => each[at]))) : median(values),
  );
}

const secondsOf =
  (command, ...args) =>
  () => {
    const startMs = performance.now();
    const { status, stderr } = spawnSync(command, args);
    if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${stderr}`);
    return (performance.now() - startMs) / 1000;
  };

function row(work, ratio, target, figures, unit = "s") {
  const [side, limit] = target.split(" ");
  const holds = side === "≥" ? ratio >= Number(limit) : ratio <= Number(limit);
  const measured = figures.map((figure) => figure.toPrecision(3)).join(" / ");
  console.log(
    `${work.padEnd(62)}${ratio.toFixed(2).padStart(6)}×  ${`${holds ? "meets" : "MISSES"} ${target}`.padEnd(14)}${measured} ${unit}`,
  );
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
// Extra certificates more than double the time of an empty Node start, which would flatter every ratio to it.
delete process.env.NODE_EXTRA_CA_CERTS;
// Python must be able to keep its bytecode, or importing scipy would flatter us. Its first start below fills the cache.
delete process.env.PYTHONDONTWRITEBYTECODE;
process.env.PYTHONPYCACHEPREFIX = scratchFolder();
await findBrowser();
try {
  if (asked("record")) {
    const stream = bridgeStream(LINES);
    const recorders = [recordInPython, recordAlone, recordThroughServer];
    const [python, alone, served] = await medians(
      recorders.map((record) => () => record(stream, LINES)),
      3 * REPEATS,
    );
    row("record a million lines: rate over a Python logger's", python / alone, "≥ 1.5", [python, alone]);
    row("the same through serve with three viewers: rate over record's", alone / served, "≥ 0.7", [alone, served]);
  }
  if (asked("trace")) {
    const pythons = ["python3", "/usr/bin/python3"].filter(
      (name) => spawnSync(name, ["-c", "import scipy.signal"]).status === 0,
    );
    if (pythons.length === 0) throw new Error("The yardstick for trace needs Python with numpy and scipy.");
    const [long, short] = [3_000_000, 300_000].map(traceFile);
    const trace = (file) =>
      secondsOf(
        process.execPath,
        PROGRAM,
        "trace",
        file,
        "--thread",
        "M32x1.5",
        "--lands",
        "6",
        "--chamfer",
        "20",
        "--rpm",
        "22.5",
        "--json",
      );
    const yardsticks = pythons.map((python) => secondsOf(python, join("test", "bench", "load_and_filter.py"), long));
    const [longS, shortS, ...numpyS] = await medians([trace(long), trace(short), ...yardsticks], 3 * REPEATS);
    const numpy = Math.min(...numpyS);
    row("trace three million rows: rate over numpy and scipy's", numpy / longS, "≥ 1.9", [numpy, longS]);
    row("trace ten times as long: time over the usual one's", longS / shortS, "≤ 12", [longS, shortS]);

    const hole = channelsFile(1_000_000);
    const drilling = ["--operation", "drilling", "--diameter", "10", "--feed", "0.16", "--rpm", "800", "--json"];
    const measurers = pythons.map((python) => secondsOf(python, join("test", "bench", "measure_channels.py"), hole));
    const [ourS, ...theirS] = await medians(
      [secondsOf(process.execPath, PROGRAM, "trace", hole, ...drilling), ...measurers],
      3 * REPEATS,
    );
    const best = Math.min(...theirS);
    row("trace a million rows of four channels: rate over the same", best / ourS, "≥ 1.5", [best, ourS]);
  }
  if (asked("fit")) {
    const fit = secondsOf(process.execPath, PROGRAM, "fit", join("fixtures", "factorial-d16t.csv"));
    const [fitS, emptyS] = await medians([fit, secondsOf(process.execPath, "-e", "")], 3 * REPEATS);
    row("fit the published table: time over an empty Node start's", fitS / emptyS, "≤ 8", [fitS, emptyS]);
  }
  if (asked("reports")) {
    const report = reporterOn(6);
    const works = [() => report("pdf"), () => report("docx"), () => usageOf("-e", "")];
    const [pdfS, docxS, emptyS] = await medians(
      works.map((work) => () => work().cpuS),
      2 * REPEATS - 1,
    );
    row("the default PDF of six cuts: CPU time over an empty Node start's", pdfS / emptyS, "≤ 24", [pdfS, emptyS]);
    row("the same as DOCX", docxS / emptyS, "≤ 24", [docxS, emptyS]);
    const [many, few] = [300, 30].map((cuts) => reporterOn(cuts)("docx", "--full").peakMiB);
    row("a full DOCX with 300 cuts: peak memory over that with 30", many / few, "≤ 1.5", [many, few], "MiB");
  }
  if (asked("first-list")) {
    const [unpacked, updated, warm] = await medians(await firstListTimers(workspaceOf(2000)));
    row("a first list and search of 2,000 runs just unpacked: over warm", unpacked / warm, "≤ 2", [unpacked, warm]);
    row("the same after an update", updated / warm, "≤ 2", [updated, warm]);
  }
  if (asked("list")) {
    const workspace = workspaceOf(2000);
    const percents = (await idleShares(workspace, 90)).map((share) => 100 * share);
    row(
      "the Runs page left open on 2,000 runs: hundredths of a core",
      percents[0] + percents[1],
      "≤ 2",
      percents,
      "% in the server and the browser",
    );
    const { sent, lost, answers } = await recordUnderLoad(workspace, 15);
    console.log(`Recording during ${answers} reports and lists of those runs: ${lost} of ${sent} samples are lost`);
  }
  if (asked("memory")) {
    const [long, usual] = await medians(
      [600, 60].map((seconds) => () => peakMemory(seconds)),
      3,
    );
    for (const [index, part] of ["server", "browser"].entries()) {
      row(
        `record ten times as long: the ${part}'s peak memory`,
        long[index] / usual[index],
        "≤ 1.2",
        [long[index], usual[index]],
        "MiB",
      );
    }
  }
  if (asked("live")) {
    const { delaysMs, drawsPerS, framesPerS } = await watchLive(15);
    console.log(
      `At 10 kHz, from wire to screen: median ${median(delaysMs).toFixed(0)} ms, 95% within ${quantile(delaysMs, 0.95).toFixed(0)} ms`,
    );
    console.log(
      `At 10 kHz, the curve is drawn ${drawsPerS.toFixed(0)} times a second, in ${framesPerS.toFixed(0)} display frames`,
    );
  }
} finally {
  await cleanUp();
}
