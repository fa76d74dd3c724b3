import swc from "@swc/core";

// dependency-cruiser does not tell swc which files hold JSX, and its other parser for types predates TypeScript 7.
const { parseFileSync } = swc;
swc.parseFileSync = (file, options) => parseFileSync(file, { ...options, tsx: file.endsWith(".tsx") });

// The floors of docs/architecture.md, from the bottom. A folder imports only from its own floor and those below.
// "x/" is a folder with all that it holds, and "x/*" only the files that lie directly in it.
const FLOORS = {
  analysis: [
    ["wording/"],
    ["quantities/"],
    ["statistics/"],
    ["signal/"],
    ["die/"],
    ["cut/model/"],
    ["cut/curve/"],
    ["cut/threading/"],
    ["cut/steady/"],
    ["cut/operations/"],
    ["cut/*"],
    ["experiment/model/"],
    ["experiment/table/"],
    ["experiment/fit/"],
    ["calibration/", "experiment/plan/", "experiment/compare/", "tool/"],
    ["display/*"],
    ["display/[^/]+/"],
    ["calculators/working/"],
    ["calculators/operations/*"],
    ["calculators/operations/[^/]+/", "calculators/die-aids/"],
    ["calculators/*"],
    ["*"],
  ],
  daq: [
    ["text/", "zip/"],
    ["samples/", "lines/"],
    ["sources/", "import/"],
  ],
  server: [
    ["workspace/"],
    ["http/", "jobs/"],
    ["report/", "recipes/"],
    ["die/", "calibration/", "calculators/", "toolbox/"],
    ["runs/"],
    ["tools/"],
    ["bench/"],
    ["experiments/"],
    ["search/", "carry/"],
    ["app/"],
    ["cli/"],
  ],
  web: [
    ["client/", "styles/"],
    ["components/"],
    ["calculators/", "runs/", "rig/"],
    ["die/", "tools/"],
    ["experiments/"],
    ["bench/"],
    ["frame/"],
    ["*"],
  ],
};

const pattern = (top, place) => `^${top}/${place.replace(/\*$/, "[^/]+$")}`;
const forbid = (name, from, to, more) => ({ name, severity: "error", from, to, ...more });

const floorRules = Object.entries(FLOORS).flatMap(([top, floors]) => {
  const patterns = floors.map((floor) => floor.map((place) => pattern(top, place)));
  return [
    forbid("on-no-floor", { path: `^${top}/`, pathNot: patterns.flat() }, {}),
    ...patterns.flatMap((floor, level) =>
      floor.map((path) =>
        forbid("up-a-floor", { path }, { path: `^${top}/`, pathNot: [path, ...patterns.slice(0, level).flat()] }),
      ),
    ),
  ];
});

export default {
  forbidden: [
    forbid("circle-of-files", {}, { circular: true }),
    forbid("circle-of-folders", {}, { circular: true }, { scope: "folder" }),
    forbid("unresolved", {}, { path: "^\\.", couldNotResolve: true }),
    forbid("analysis-stands-alone", { path: "^analysis/" }, { path: "^(daq|server|web|test)/" }),
    forbid("runs-in-a-browser", { path: "^(analysis|web)/" }, { dependencyTypes: ["core"] }),
    forbid("daq-knows-only-analysis", { path: "^daq/" }, { path: "^(server|web|test)/" }),
    forbid("server-knows-no-page", { path: "^server/" }, { path: "^(web|test)/" }),
    // That the pages take only types from server/ is the linter's to check: swc does not tell types from values.
    forbid("pages-know-no-device", { path: "^web/" }, { path: "^(daq|test)/" }),
    ...floorRules,
  ],
  options: { parser: "swc", exclude: "node_modules" },
};
