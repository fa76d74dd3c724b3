import type { Bench } from "../bench/bench.ts";
import { benchRoutes } from "../bench/routes.ts";
import { calculatorRoutes } from "../calculators/routes.ts";
import { calibrationRoutes } from "../calibration/routes.ts";
import { carryRoutes } from "../carry/routes.ts";
import { dieRoutes } from "../die/routes.ts";
import { experimentRoutes } from "../experiments/routes.ts";
import type { Api } from "../http/api.ts";
import { importRoutes } from "../runs/import-routes.ts";
import { runRoutes } from "../runs/routes.ts";
import { searchRoutes } from "../search/routes.ts";
import { pickToolForRun, withTool } from "../tools/pick-tool.ts";
import { toolRoutes } from "../tools/routes.ts";

/** Each subject registers its own routes. */
export function registerRoutes(api: Api, bench: Bench): void {
  benchRoutes(api, bench);
  runRoutes(api, bench.workspace, (change, before) => pickToolForRun(bench.workspace, change, before));
  importRoutes(api, bench.workspace, withTool);
  searchRoutes(api, bench.workspace);
  toolRoutes(api, bench.workspace);
  calibrationRoutes(api, bench.workspace);
  dieRoutes(api, bench.workspace);
  experimentRoutes(api, bench);
  calculatorRoutes(api);
  carryRoutes(api, bench);
}
