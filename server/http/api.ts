import { open } from "node:fs/promises";
import { join } from "node:path";
import type {
  FastifyBaseLogger,
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import * as z from "zod";
import type { InputErrorDetails } from "../../analysis/quantities/input-error.ts";
import type { Words } from "../../analysis/wording/message.ts";
import { discard, makeScratchFolder, onDisk } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** Fastify under `/api`, with zod schemas as the routes' types. */
export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** The body of every refusal. */
export type ApiError = { error: Words } & Omit<InputErrorDetails, "kind">;

/** The dashboard words what it gets itself. Anyone else gets English. */
export const wantsMessages = ({ headers }: FastifyRequest): boolean => headers["dietorque-wording"] === "messages";

export const idParams = z.object({ id: z.string() });

export type RouteName = `${"GET" | "POST" | "PUT" | "PATCH" | "DELETE"} /${string}`;

type WithParams = { Params: Record<string, string> };

/** Adds a route with at most one input: the query of a GET or of a name that ends in "?", and else the body. */
export function addRoute<Schema extends z.ZodType>(
  api: Api,
  route: RouteName,
  summary: string,
  input: Schema | null,
  answer: (input: z.output<Schema>, request: FastifyRequest<WithParams>, reply: FastifyReply) => unknown,
): void {
  const [method, url] = route.split(/[ ?]/);
  const inQuery = method === "GET" || route.endsWith("?");
  api.route<WithParams>({
    method,
    url,
    schema: { summary, ...(input && { [inQuery ? "querystring" : "body"]: input }) },
    handler: async (request, reply) => answer(request[inQuery ? "query" : "body"] as z.output<Schema>, request, reply),
  });
}

/** Gives a way to add routes about one stored thing. Each is a function of the workspace, its `:id` and its input. */
export function routesById(api: Api, workspace: Workspace) {
  return <Schema extends z.ZodType>(
    route: RouteName,
    summary: string,
    input: Schema | null,
    answer: (workspace: Workspace, id: string, input: z.output<Schema>) => unknown,
  ): void => addRoute(api, route, summary, input, (given, { params }) => answer(workspace, params.id, given));
}

/** The options of a POST that only computes, so that a view-only link may call it. */
export function computing<Parts extends { body: z.ZodType }>(summary: string, parts: Parts) {
  return { schema: { summary, ...parts }, config: { readOnly: true } };
}

/** Whether a request may have changed the workspace. */
export const isChange = ({ method, routeOptions }: FastifyRequest): boolean =>
  method !== "GET" && method !== "HEAD" && !routeOptions.config.readOnly;

/** Makes the reply a download. The name may be any text of the user's. */
export function asDownload(reply: FastifyReply, fileName: string, contentType: string): FastifyReply {
  const safe = fileName.replace(/[^\p{L}\p{N} ._-]+/gu, "_").slice(-120);
  const ascii = safe.replace(/[^\w .-]/g, "_");
  const encoded = encodeURIComponent(Buffer.from(safe).toString());
  return reply
    .type(contentType)
    .header("content-disposition", `attachment; filename="${ascii}"; filename*=UTF-8''${encoded}`);
}

declare module "fastify" {
  interface FastifyContextConfig {
    readOnly?: boolean;
  }
}

/**
 * Sends as a download what `write` puts into a scratch file, so that it never passes through the server's memory, and
 * a fault in making it is still a refusal. `write` gives the download's name.
 */
export async function sendFile(
  reply: FastifyReply,
  contentType: string,
  write: (path: string) => Promise<string>,
): Promise<FastifyReply> {
  const folder = await makeScratchFolder();
  try {
    const path = join(folder, "download");
    const name = await write(path);
    const stream = (await onDisk("read", path, () => open(path))).createReadStream();
    return asDownload(reply, name, contentType).send(stream.on("close", () => discard(folder)));
  } catch (error) {
    await discard(folder);
    throw error;
  }
}
