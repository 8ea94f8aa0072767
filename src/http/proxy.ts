import type { Socket } from "node:net";
import { unescape as decodeLeniently } from "node:querystring";
import type { Dispatcher } from "undici";
import { codeOf, NoResponseError } from "./reply.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Chooses the proxy for a URL from the usual variables. Throws at once if one of them cannot be used. */
export function proxyChooser(env: Environment): (url: URL) => URL | undefined {
  const http = proxyNamed("HTTP_PROXY", env);
  const https = proxyNamed("HTTPS_PROXY", env) ?? http;
  const exceptions = variable("NO_PROXY", env)
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  return (url) => {
    if (exceptions.some((exception) => covers(exception, url))) return undefined;
    return url.protocol === "https:" ? https : http;
  };
}

export function proxyHeaders({ username, password }: URL): Record<string, string> {
  if (username === "") return {};
  const credentials = Buffer.from(decodeLeniently(`${username}:${password}`)).toString("base64");
  return { "proxy-authorization": `Basic ${credentials}` };
}

/** A connection through the proxy to `host:port`. */
export async function openTunnel(dispatcher: Dispatcher, proxy: URL, authority: string): Promise<Socket> {
  const { statusCode, socket } = await dispatcher
    .connect({ origin: proxy.origin, path: authority, headers: { ...proxyHeaders(proxy), host: authority } })
    .catch((error: unknown) => {
      throw proxyFailure(error);
    });
  if (statusCode === 200) return socket as Socket;
  socket.on("error", () => {}).destroy();
  if (statusCode === 502 || statusCode === 503) throw new NoResponseError("unreachable", "the proxy cannot reach it");
  throw new NoResponseError("our-side", `the proxy refused a tunnel to it with ${statusCode}`);
}

export function proxyFailure(error: unknown): NoResponseError {
  if (error instanceof NoResponseError) return error;
  return new NoResponseError("our-side", `the proxy did not answer (${codeOf(error)})`);
}

export function portOf(url: URL): string {
  return url.port || (url.protocol === "https:" ? "443" : "80");
}

function variable(name: string, env: Environment): string {
  return (env[name.toLowerCase()] || env[name] || "").trim();
}

function proxyNamed(name: string, env: Environment): URL | undefined {
  const value = variable(name, env);
  if (value === "") return undefined;
  const text = value.includes("://") ? value : `http://${value}`;
  // The value may hold a password, so the message leaves it out.
  if (!/^https?:/i.test(text) || !URL.canParse(text)) throw new Error(`${name} is not an http: or https: URL.`);
  return new URL(text);
}

function covers(exception: string, url: URL): boolean {
  const name = exception.replace(/^\*?\./, "");
  const spellings = [url.hostname, url.hostname.replace(/^\[|\]$/g, ""), `${url.hostname}:${portOf(url)}`];
  return name === "*" || spellings.some((spelling) => spelling === name || spelling.endsWith(`.${name}`));
}
