import helmet from "@fastify/helmet";
import multipart from "@fastify/multipart";
import staticFiles from "@fastify/static";
import swagger from "@fastify/swagger";
import fastify, { type FastifyError, type FastifyInstance, type FastifyRequest } from "fastify";
import { jsonSchemaTransform, serializerCompiler, type ZodTypeProvider } from "fastify-type-provider-zod";
import { Server } from "socket.io";
import type { z } from "zod";
import { escaped } from "../../analysis/display/svg.ts";
import { attempt, checked, InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { withTexts } from "../../analysis/quantities/notice.ts";
import { loadLanguage, preferredLanguage } from "../../analysis/wording/languages.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { english, word } from "../../analysis/wording/word.ts";
import type { Bench } from "../bench/bench.ts";
import { serveLive } from "../bench/live.ts";
import { benchRoutes } from "../bench/routes.ts";
import { calculatorRoutes } from "../calculators/routes.ts";
import { calibrationRoutes } from "../calibration/routes.ts";
import { carryRoutes } from "../carry/routes.ts";
import { dieRoutes } from "../die/routes.ts";
import { experimentRoutes } from "../experiments/routes.ts";
import { type Api, type ApiError, isChange, wantsMessages } from "../http/api.ts";
import { type Guard, tokenInLink } from "../http/guard.ts";
import { runRoutes } from "../runs/routes.ts";
import { searchRoutes } from "../search/routes.ts";
import { toolRoutes } from "../tools/routes.ts";
import { DiskError } from "../workspace/disk-error.ts";
import { packageFile, SOFTWARE_VERSION } from "../workspace/package-files.ts";

const STATUS = { invalid: 400, forbidden: 403, missing: 404, conflict: 409 };

export async function createServer(bench: Bench, guard: Guard): Promise<FastifyInstance> {
  const app = fastify({ bodyLimit: 8 * 2 ** 20, forceCloseConnections: true });
  app.setSerializerCompiler(serializerCompiler);
  app.addHook("preSerialization", async (request, _reply, payload) =>
    wantsMessages(request) ? payload : withTexts(payload),
  );
  app.setValidatorCompiler<z.ZodType>(({ schema }) => (data) => {
    const { value, refusal } = attempt(() => checked(schema, data));
    return refusal ? { error: refusal } : { value };
  });
  app.setErrorHandler<FastifyError>(async (error, request, reply) => {
    const isKnown = error instanceof InputError;
    const { kind = "invalid", ...details } = isKnown ? error.details : {};
    const status = error instanceof DiskError ? 503 : isKnown ? STATUS[kind] : (error.statusCode ?? 500);
    if (!isKnown && status >= 500) console.error(error);
    reply.status(status);
    if (kind === "forbidden" && request.headers.accept?.includes("text/html"))
      return reply.type("text/html; charset=utf-8").send(await refusalPage(messageOf(error), request));
    return reply.type("application/json").send({ error: messageOf(error), ...details } satisfies ApiError);
  });
  app.setNotFoundHandler((request, reply) =>
    request.method === "GET" && !/^\/(api|assets)\//.test(request.url)
      ? reply.sendFile("index.html")
      : reply
          .status(404)
          .send({ error: msg`There is no such route. /api/openapi.json lists them.` } satisfies ApiError),
  );

  // A lab network has no HTTPS to upgrade to.
  await app.register(helmet, {
    contentSecurityPolicy: {
      directives: { upgradeInsecureRequests: null, fontSrc: ["'self'"], styleSrc: ["'self'", "'unsafe-inline'"] },
    },
    strictTransportSecurity: false,
    crossOriginOpenerPolicy: false,
    originAgentCluster: false,
  });
  guardRequests(app, guard);
  attachSocket(app, bench, guard);
  // Each upload is held to the limit of its own kind as it comes.
  await app.register(multipart, { limits: { fileSize: Infinity } });
  await app.register(swagger, {
    openapi: { info: { title: "dietorque", version: SOFTWARE_VERSION } },
    transform: jsonSchemaTransform,
  });
  await app.register(staticFiles, { root: packageFile("dist/web") });
  await app.register(
    async (api) => {
      api.get("/openapi.json", { schema: { hide: true } }, () => app.swagger());
      registerRoutes(api.withTypeProvider<ZodTypeProvider>(), bench);
    },
    { prefix: "/api" },
  );
  return app;
}

/** For a person who opens a link, as one from before the last start. The dashboard's own files are refused them too. */
async function refusalPage(text: Words, { headers }: FastifyRequest): Promise<string> {
  const language = await loadLanguage(preferredLanguage(headers["accept-language"]?.split(",") ?? []));
  return `<!doctype html>
<html lang="${language.code}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>dietorque</title>
<main style="font: 1.1rem/1.5 system-ui; max-width: 32rem; margin: 3rem auto; padding: 1rem">
<h1>dietorque</h1>
<p>${escaped(word(text, language))}</p>
</main>`;
}

function guardRequests(app: FastifyInstance, guard: Guard): void {
  app.addHook("onRequest", async (request, reply) => {
    if (guard.accessOf(request.raw) === "view" && isChange(request)) {
      throw new InputError(msg`This link only views. Changing anything takes the other link.`, { kind: "forbidden" });
    }
    // The token leaves the address bar, so that a copied address does not pass it on.
    const token = guard.tokens && request.url.startsWith("/?") && tokenInLink(request.url);
    if (token) return reply.header("set-cookie", guard.cookieFor(request.raw, token)).redirect("/");
  });
}

function attachSocket(app: FastifyInstance, bench: Bench, guard: Guard): void {
  const io = new Server(app.server, {
    serveClient: false,
    maxHttpBufferSize: 4096,
    allowRequest(request, answer) {
      try {
        answer(null, Boolean(guard.accessOf(request)));
      } catch (error) {
        answer(english(messageOf(error)), false);
      }
    },
  });
  io.use((socket, next) => {
    socket.data.viewOnly = guard.accessOf(socket.request) === "view";
    next();
  });
  serveLive(io, bench);
  app.addHook("preClose", async () => {
    io.engine.close();
  });
}

/** Each subject registers its own routes. */
function registerRoutes(api: Api, bench: Bench): void {
  // Any change may be one to the tool that is on the bench.
  api.addHook("onSend", async (request) => {
    if (isChange(request)) await bench.refreshSetup();
  });
  benchRoutes(api, bench);
  runRoutes(api, bench.workspace);
  searchRoutes(api, bench.workspace);
  toolRoutes(api, bench.workspace);
  calibrationRoutes(api, bench.workspace);
  dieRoutes(api, bench.workspace);
  experimentRoutes(api, bench);
  calculatorRoutes(api);
  carryRoutes(api, bench);
}
