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
import type { Words } from "../../analysis/wording/message.ts";

/** Fastify under `/api`, with zod schemas as the routes' types. */
export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** The body of every refusal. */
export interface ApiError {
  error: Words;
  field?: string;
  atField?: Words;
  choices?: string[];
}

/** The dashboard words what it gets itself. Anyone else gets English. */
export const wantsMessages = ({ headers }: FastifyRequest): boolean => headers["dietorque-wording"] === "messages";

export const idParams = z.object({ id: z.string() });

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
    /** Marks a POST that only computes, so that a view-only link may call it. */
    readOnly?: boolean;
  }
}
