import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";

export type Access = "control" | "view";

export interface Guard {
  /** Null on loopback, where whoever sits at the computer may do anything. */
  tokens: Record<Access, string> | null;
  /** What a request may do. Throws if it may do nothing. */
  accessOf(request: IncomingMessage): Access;
  /** The cookie that stands in for the token of a link. */
  cookieFor(request: IncomingMessage, token: string): string;
}

function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[?::1\]?)$/.test(host);
}

function forbid(message: Words): never {
  throw new InputError(message, { kind: "forbidden" });
}

function isToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Cookies do not tell ports apart, so the name does. */
const cookieName = (request: IncomingMessage): string => `dietorque-${request.socket.localPort}`;

export function tokenInLink(url: string = ""): string | null {
  return new URLSearchParams(url.split("?")[1]).get("token");
}

/** Decides who may use a server that listens on `host`, over HTTP and over the socket alike. */
export function guardFor(host: string): Guard {
  const newToken = (): string => randomBytes(18).toString("base64url");
  const tokens = isLoopback(host) ? null : { control: newToken(), view: newToken() };
  const ownNames = [host, hostname(), `${hostname()}.local`].map((name) => name.toLowerCase());

  function accessOf(request: IncomingMessage): Access {
    const { host: asked = "", origin, cookie, authorization, "sec-fetch-site": site } = request.headers;
    const name = asked.toLowerCase().replace(/:\d+$/, "");
    // Another site can point a name of its own at this computer; it cannot be served under a bare address.
    const isOurs = isLoopback(name) || (tokens && (isIP(name.replace(/^\[|\]$/g, "")) || ownNames.includes(name)));
    if (!isOurs) forbid(msg`This server does not answer to that host name. Use the link that dietorque printed.`);
    const isOpening = request.method === "GET" && request.headers["sec-fetch-dest"] === "document";
    const foreign = origin
      ? origin.toLowerCase() !== `http://${asked.toLowerCase()}`
      : /-site$/.test(site ?? "") && !isOpening;
    if (foreign) forbid(msg`Another web page may not use this server.`);
    if (!tokens) return "control";

    const stored = cookie?.match(new RegExp(`(?:^|; )${cookieName(request)}=([^;]*)`))?.[1];
    const given = tokenInLink(request.url) ?? authorization?.replace(/^Bearer /, "") ?? stored ?? "";
    if (isToken(given, tokens.control)) return "control";
    if (isToken(given, tokens.view)) return "view";
    return forbid(
      msg`This needs one of the links that dietorque printed when it last started. Each start makes new ones.`,
    );
  }

  return {
    tokens,
    accessOf,
    cookieFor: (request, token) => `${cookieName(request)}=${token}; Path=/; HttpOnly; SameSite=Lax`,
  };
}
