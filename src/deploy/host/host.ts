import { type ApacheReply, askAll } from "../../apache/ask.ts";
import { messageOf } from "../../errors.ts";
import type { Request } from "../../model/request.ts";
import { type ArchiveContents, unpack } from "../release/archive.ts";
import { MANIFEST_FILE, type Manifest } from "../release/manifest.ts";
import { manifestIn, type ReleaseOnHost, storedOf } from "../release/stored.ts";
import { Agent, type AgentOptions } from "./agent.ts";
import type { Destination } from "./destination.ts";
import { parseSurvey, type Survey } from "./survey.ts";
import { openTunnel, type Tunnel } from "./tunnel.ts";

export interface HostOptions extends AgentOptions {
  /** In place of the `reload` of host.json. */
  readonly reloadCommand?: string;
}

/** Requests a second. The server is our own, and is serving others meanwhile. */
const RATE = 500;
const ANSWER_MS = 10_000;

/** A connection to one destination. Whatever was switched and not confirmed is taken back when it ends. */
export class Host {
  readonly name: string;
  /** As it was found, or after `lock` as it was when the lock was taken. */
  survey: Survey;
  readonly #destination: Destination;
  readonly #options: HostOptions;
  readonly #agent: Agent;
  #tunnel?: Tunnel;

  static async connect(destination: Destination, options: HostOptions): Promise<Host> {
    const agent = await Agent.start(destination, options);
    try {
      return new Host(destination, options, agent, parseSurvey(await agent.call(["survey"])));
    } catch (error) {
      await agent.close();
      throw error;
    }
  }

  private constructor(destination: Destination, options: HostOptions, agent: Agent, survey: Survey) {
    this.name = destination.name;
    this.survey = survey;
    this.#destination = destination;
    this.#options = options;
    this.#agent = agent;
  }

  /** Absent where no live server is known. */
  get url(): string | undefined {
    return this.#destination.url ?? this.survey.settings.url;
  }

  get reloadCommand(): string | undefined {
    return this.#options.reloadCommand ?? this.survey.settings.reload;
  }

  /** Waits long enough for a disconnected holder to give up the lock, and reports anything that had to be repaired. */
  async lock(): Promise<string> {
    const wait = this.#options.timeout * 2;
    const repairs = await this.#agent.call(["lock", `${wait}`, this.reloadCommand ?? ""], { seconds: wait * 2 });
    this.survey = parseSurvey(await this.#agent.call(["survey"]));
    return repairs;
  }

  async read(release: string): Promise<ReleaseOnHost> {
    return storedOf(release, await this.#fetch(release, "."));
  }

  async manifest(release: string): Promise<Manifest | undefined> {
    return manifestIn(await this.#fetch(release, MANIFEST_FILE));
  }

  /** By release, leaving out those whose manifest is lost. */
  async manifests(releases: readonly string[]): Promise<Map<string, Manifest>> {
    const manifests = new Map<string, Manifest>();
    for (const release of releases) {
      const manifest = await this.manifest(release);
      if (manifest) manifests.set(release, manifest);
    }
    return manifests;
  }

  async receive(release: string, archive: Buffer, previous?: string): Promise<void> {
    await this.#callSlow(["receive", release, `${archive.length}`, previous ?? ""], archive);
  }

  /** Has the host's own Apache test a release that is not live. */
  async examine(release: string): Promise<void> {
    const { apache = "", test = "" } = this.survey.settings;
    await this.#callSlow(["examine", release, apache, test]);
  }

  async switch(release: string, reload: boolean): Promise<void> {
    await this.#callSlow(["switch", release, reload ? "reload" : ""]);
  }

  async confirm(): Promise<void> {
    await this.#agent.call(["confirm"]);
  }

  async revert(): Promise<void> {
    await this.#callSlow(["revert"]);
  }

  async withdraw(release: string): Promise<void> {
    await this.#agent.call(["withdraw", release]);
  }

  async discard(releases: readonly string[]): Promise<void> {
    await this.#callSlow(["discard", ...releases]);
  }

  /** Asks the live server: at the URL that was given, else through SSH at the one that the host records. */
  async ask(requests: readonly Request[], domain: string): Promise<ApacheReply[]> {
    const { url } = this;
    if (url === undefined) throw new Error("No live server is known.");
    const { login, url: given } = this.#destination;
    if (login && !given) this.#tunnel ??= await openTunnel(login, url, this.#options);
    const socketPath = this.#tunnel?.socketPath;
    return askAll(url, requests, { host: domain, rate: RATE, timeoutMs: ANSWER_MS, socketPath }).catch((cause) => {
      throw new Error([messageOf(cause), this.#tunnel?.lastError()].filter(Boolean).join("; "), { cause });
    });
  }

  async close(): Promise<void> {
    this.#tunnel?.close();
    await this.#agent.close();
  }

  async #fetch(release: string, path: string): Promise<ArchiveContents> {
    return unpack(Buffer.from(await this.#callSlow(["fetch", release, path]), "base64"));
  }

  /** For commands that the host itself ends if they take too long. */
  #callSlow(command: readonly string[], payload?: Buffer): Promise<string> {
    return this.#agent.call(command, { payload, seconds: this.#options.timeout * (payload ? 5 : 2) });
  }
}
