import { createHmac, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "yaml";
import type { FakeGitHub } from "./fake-github.ts";
import type { RepoEvent } from "./fake-repo.ts";
import type { Permissions } from "./state.ts";

const SECRET = "a webhook secret for tests";

/** A process that runs `purl-steward app`. */
export interface AppProcess {
  readonly output: { readonly stderr: string };
  readonly done: Promise<unknown>;
  readonly child: { readonly exitCode: number | null; kill(): void };
}

export interface RunningApp {
  readonly url: string;
  logs(): Record<string, unknown>[];
  deliver(event: RepoEvent, secret?: string): Promise<Response>;
  /** Delivers events until none is left and the app has nothing to do. */
  settle(): Promise<void>;
  stop(): Promise<unknown>;
}

/** Installs the app with the permissions of its manifest and these, and gives the variables to start it with. */
export function installApp(github: FakeGitHub, more: Permissions = {}): Record<string, string> {
  const granted = Object.entries(manifest().default_permissions).map(([name, level]) => [
    name.replace("_", "-"),
    level,
  ]);
  github.app.permissions = { ...Object.fromEntries(granted), ...more };
  // An installation's allowance is five times a workflow's.
  github.limits.requests.limit = 5000;
  return {
    APP_ID: String(github.app.id),
    PRIVATE_KEY: github.privateKey,
    WEBHOOK_SECRET: SECRET,
    GITHUB_API_URL: github.url,
    HOST: "127.0.0.1",
    PORT: "0",
    // No test may ask the targets of its PURLs.
    PURL_ONLINE: "false",
    PURL_RETRY_MS: "5",
  };
}

/** Waits until the app listens and has caught up. It is sent only the events that its manifest subscribes to. */
export async function connectApp(github: FakeGitHub, { output, done, child }: AppProcess): Promise<RunningApp> {
  const logs = (): Record<string, unknown>[] =>
    (output.stderr.match(/^\{.*\}$/gm) ?? []).map((line) => JSON.parse(line));
  const port = (): unknown => logs().find(({ msg }) => msg === "listening")?.port;
  while (!port()) {
    if (child.exitCode !== null) throw new Error(`The app did not start: ${output.stderr}`);
    await sleep(20);
  }
  const url = `http://127.0.0.1:${port()}`;
  const subscribed = manifest().default_events;

  const deliver = ({ name, payload }: RepoEvent, secret = SECRET): Promise<Response> => {
    const body = JSON.stringify(payload);
    const headers = {
      "content-type": "application/json",
      // The fake can keep this process too busy to see that an idle connection was closed.
      connection: "close",
      "x-github-event": name,
      "x-github-delivery": randomUUID(),
      "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
    };
    return fetch(`${url}/api/github/webhooks`, { method: "POST", headers, body });
  };
  const isIdle = async (): Promise<boolean> =>
    (await (await fetch(`${url}/healthz`, { headers: { connection: "close" } })).json()).pending === 0;
  const settle = async (): Promise<void> => {
    const repos = (): { events: RepoEvent[] }[] => [...github.repos.values()];
    do {
      for (const event of repos().flatMap(({ events }) => events.splice(0))) {
        const status = subscribed.includes(event.name) ? (await deliver(event)).status : 200;
        if (status !== 200) throw new Error(`The app answered a webhook with ${status}.`);
      }
      while (!(await isIdle())) await sleep(40);
    } while (repos().some(({ events }) => events.length > 0));
  };
  await settle();
  const stop = (): Promise<unknown> => {
    child.kill();
    return done;
  };
  return { url, logs, deliver, settle, stop };
}

function manifest(): { default_events: string[]; default_permissions: Permissions } {
  return parse(readFileSync(join(import.meta.dirname, "../../../app.yml"), "utf8"));
}
