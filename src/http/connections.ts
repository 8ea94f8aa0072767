// The address guard. A name is looked up once, its addresses are judged, and sockets get no others. So a name that
// changes its answer gains nothing, and since every hop needs a connection, every hop is judged.

import { lookup } from "node:dns/promises";
import { isIP, type LookupFunction, type Socket } from "node:net";
import { Agent, buildConnector, type Dispatcher } from "undici";
import { intern } from "../cache.ts";
import { isPublicAddress } from "./address.ts";
import { type Environment, openTunnel, portOf, proxyChooser, proxyFailure, proxyHeaders } from "./proxy.ts";
import { NoResponseError } from "./reply.ts";

/** What lies outside the process. Each part defaults to the real one. */
export interface Network {
  readonly resolve?: (hostname: string) => Promise<readonly string[]>;
  readonly isPublic?: (address: string) => boolean;
  /** Read for the proxy variables. */
  readonly env?: Environment;
  /** The certificates to trust. */
  readonly ca?: string;
}

export interface ConnectionOptions {
  readonly allowPrivate: boolean;
  readonly timeoutMs: number;
  readonly network?: Network;
}

export interface Outgoing {
  readonly method: "HEAD" | "GET";
  readonly headers: Readonly<Record<string, string>>;
  readonly signal: AbortSignal;
}

export class Connections {
  readonly #options: ConnectionOptions;
  readonly #proxyFor: (url: URL) => URL | undefined;
  readonly #lookups = new Map<string, Promise<readonly string[]>>();
  readonly #sockets = new Set<Socket>();
  readonly #toTargets: Agent;
  /** The operator chose the proxy, so it may have any address. */
  readonly #toProxies: Agent;

  constructor(options: ConnectionOptions) {
    this.#options = options;
    this.#proxyFor = proxyChooser(options.network?.env ?? process.env);
    const toTarget = this.#connector((hostname) => this.#permitted(hostname));
    this.#toProxies = new Agent({ connect: this.#connector((hostname) => this.#addressesOf(hostname)) });
    this.#toTargets = new Agent({
      // Some sites send more than Node's 16 KB of headers, and browsers take them.
      maxHeaderSize: 128 * 1024,
      connect: (target, done) => {
        this.#route(new URL(`${target.protocol}//${target.host}`)).then(
          (tunnel) =>
            tunnel && target.protocol === "http:"
              ? done(null, tunnel)
              : toTarget({ ...target, httpSocket: tunnel }, done),
          (error: Error) => done(error, null),
        );
      },
    });
  }

  /** Looks the host up and judges it. Throws if it cannot or may not be asked. */
  async admit(url: URL): Promise<void> {
    const proxied = this.#proxyFor(url) !== undefined;
    if (proxied && this.#options.allowPrivate) return;
    await this.#permitted(url.hostname).catch((error: unknown) => {
      if (!proxied || error instanceof NoResponseError) throw error;
      throw new NoResponseError(
        "our-side",
        "its host name does not resolve here, and the proxy might find a private one",
      );
    });
  }

  request(url: URL, outgoing: Outgoing): Promise<Dispatcher.ResponseData> {
    const proxy = this.#proxyFor(url);
    const path = url.pathname + url.search;
    // Proxies expect plain HTTP to be handed over by name, which leaves the address to them.
    if (proxy && url.protocol === "http:" && this.#options.allowPrivate) {
      const headers = { ...outgoing.headers, ...proxyHeaders(proxy), host: url.host };
      const request = this.#toProxies.request({ ...outgoing, origin: proxy.origin, path: url.origin + path, headers });
      return request.catch((error: unknown) => Promise.reject(proxyFailure(error)));
    }
    return this.#toTargets.request({ ...outgoing, origin: url.origin, path });
  }

  async close(): Promise<void> {
    await Promise.all([this.#toTargets.destroy(), this.#toProxies.destroy()]);
    // Agents forget sockets that are still connecting, and those would keep the process alive.
    for (const socket of this.#sockets) socket.destroy();
  }

  /** A tunnel, if a proxy is in the way. Under the guard it leads to the address that we judged, never to a name. */
  async #route(url: URL): Promise<Socket | undefined> {
    await this.admit(url);
    const proxy = this.#proxyFor(url);
    if (proxy === undefined) return undefined;
    const host = this.#options.allowPrivate ? url.hostname : hostFor(await this.#permitted(url.hostname));
    return this.#track(await openTunnel(this.#toProxies, proxy, `${host}:${portOf(url)}`));
  }

  async #permitted(hostname: string): Promise<readonly string[]> {
    const { allowPrivate, network } = this.#options;
    const addresses = await this.#addressesOf(hostname);
    const permitted = allowPrivate ? addresses : addresses.filter(network?.isPublic ?? isPublicAddress);
    if (permitted.length > 0) return permitted;
    throw new NoResponseError("not-asked", "it is on a loopback, private or link-local address, which is not asked");
  }

  #addressesOf(hostname: string): Promise<readonly string[]> {
    const name = hostname.replace(/^\[|\]$/g, "");
    if (isIP(name)) return Promise.resolve([name]);
    return intern(this.#lookups, name, () => (this.#options.network?.resolve ?? systemResolve)(name));
  }

  #connector(addressesOf: (hostname: string) => Promise<readonly string[]>): buildConnector.connector {
    const answer: LookupFunction = (hostname, _options, done) => {
      addressesOf(hostname).then(
        (addresses) =>
          done(
            null,
            addresses.map((address) => ({ address, family: isIP(address) })),
          ),
        (error: Error) => done(error, []),
      );
    };
    const { timeoutMs, network } = this.#options;
    const connect = buildConnector({
      lookup: answer,
      autoSelectFamily: true,
      // Node gives an address 250 ms before it tries the next, which is too little between continents.
      autoSelectFamilyAttemptTimeout: 2000,
      timeout: timeoutMs,
      ca: network?.ca,
    });
    return (target, done) => this.#track(connect(target, done) as unknown as Socket);
  }

  #track(socket: Socket): Socket {
    this.#sockets.add(socket);
    return socket.once("close", () => this.#sockets.delete(socket));
  }
}

async function systemResolve(hostname: string): Promise<string[]> {
  return (await lookup(hostname, { all: true })).map(({ address }) => address);
}

/** IPv4 first, since many proxies have no IPv6. */
function hostFor(addresses: readonly string[]): string {
  return addresses.find((address) => isIP(address) === 4) ?? `[${addresses[0]}]`;
}
