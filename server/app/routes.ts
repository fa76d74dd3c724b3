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
import { pickToolForRuns, withTool } from "../tools/pick-tool.ts";
import { toolRoutes } from "../tools/routes.ts";

/** Each subject registers its own routes. */
export function registerRoutes(api: Api, bench: Bench): void {
  // Any change may be one to the tool that is on the bench.
  api.addHook("onSend", async ({ method, routeOptions }) => {
    if (method !== "GET" && !routeOptions.config.readOnly) await bench.refreshSetup();
  });
  benchRoutes(api, bench);
  runRoutes(api, bench.workspace, pickToolForRuns);
  importRoutes(api, bench.workspace, withTool);
  searchRoutes(api, bench.workspace);
  toolRoutes(api, bench.workspace);
  calibrationRoutes(api, bench.workspace);
  dieRoutes(api, bench.workspace);
  experimentRoutes(api, bench);
  calculatorRoutes(api);
  carryRoutes(api, bench);
}
