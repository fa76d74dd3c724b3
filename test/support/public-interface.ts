import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { dietorque, dietorqueJson, serve } from "./product.ts";
import { copyOfFixtureWorkspace } from "./stored-runs.ts";

const RUN = "20261221-123250-046crh";
const EXPERIMENT = "20261221-123252-1816tm";
const DIE = "--thread M16x1.5 --lands 5 --chamfer 25";

const COMMANDS = "serve ports record simulate runs calibrate trace export plan fit compare die calc".split(" ");
const JSON_COMMANDS = [
  "runs",
  `simulate ${DIE} --rate 10`,
  "calibrate fixtures/calibration.csv",
  `trace fixtures/simulated-cut.csv ${DIE}`,
  "plan --factor A=1:2 --factor B=1:3 --seed 1",
  "fit published",
  "compare published",
  `die ${DIE} --material D16T`,
  "calc drill-runout --diameter 11 --feed 0.25 --runout 0.06",
];
const JSON_ROUTES = [
  "/bench",
  "/runs",
  `/runs/${RUN}`,
  "/calibrations",
  "/materials",
  "/experiments",
  `/experiments/${EXPERIMENT}`,
  "/run-sheet",
];

/** Every path to a key, such as "cut.stages[].name". The blocks of a display are private to the dashboard. */
function keysIn(value, path = "") {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => keysIn(item, `${path}[]`)))];
  if (typeof value !== "object" || value === null || path.endsWith("blocks[]")) return [];
  return Object.entries(value).flatMap(([key, inner]) => [`${path}.${key}`, ...keysIn(inner, `${path}.${key}`)]);
}

/** What a script can depend on in a built program, as lists of names. */
export async function publicInterface(program) {
  const options = { command: [process.execPath, program], workspace: copyOfFixtureWorkspace() };
  const { api } = await serve([], options);
  const { paths } = await api("GET", "/openapi.json");
  const lists = await Promise.all([
    ...COMMANDS.map(async (name) => {
      const { stdout } = await dietorque([name, "--help"], options);
      return [`flags of ${name}`, stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)];
    }),
    ...JSON_COMMANDS.map(async (line) => [`keys of ${line}`, keysIn(await dietorqueJson(line.split(" "), options))]),
    ...JSON_ROUTES.map(async (path) => [`keys of ${path}`, keysIn(await api("GET", path))]),
  ]);
  return {
    exports: Object.keys(await import(pathToFileURL(join(dirname(program), "index.js")).href)),
    routes: Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).flatMap(([method, { parameters = [], requestBody }]) => [
        `${method} ${path}`,
        ...parameters.map(({ name }) => `${method} ${path} ${name}`),
        ...Object.keys(requestBody?.content["application/json"]?.schema.properties ?? {}).map(
          (name) => `${method} ${path} ${name}`,
        ),
      ]),
    ),
    ...Object.fromEntries(lists),
  };
}
