// HAProxy in front of the test hosts, and wrk in front of that.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { askAll } from "../../src/apache/ask.ts";
import { locate, ROLES, until } from "./hosts.ts";

export interface Balancer {
  readonly url: string;
  stop(): Promise<void>;
}

export interface Tally {
  /** Connections that broke or timed out. */
  readonly failures: number;
  /** How often each `STATUS LOCATION` came. */
  readonly answers: Readonly<Record<string, number>>;
}

export interface Load {
  stop(): Promise<Tally>;
}

const TALLY_SCRIPT = `
answers = {}
local threads = {}
function setup(thread) table.insert(threads, thread) end
function response(status, headers)
  local answer = status .. " " .. (headers["Location"] or headers["location"] or "")
  answers[answer] = (answers[answer] or 0) + 1
end
function done(summary)
  local errors = summary.errors
  print("failures " .. errors.connect + errors.read + errors.write + errors.timeout)
  for answer, count in pairs(threads[1]:get("answers")) do print("answer " .. count .. " " .. answer) end
end`;

/** With the playbook's own retries and health checks. It takes a host only once that has a release. */
export async function startBalancer(folder: string, urls: readonly string[]): Promise<Balancer> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const address = `127.0.0.1:${(probe.address() as AddressInfo).port}`;
  const config = [
    "global\n  maxconn 200",
    readFileSync(join(ROLES, "purl_balancer/files/defaults.cfg"), "utf8"),
    `listen http\n  bind ${address}`,
    ...urls.map((url, index) => `  server host-${index} ${new URL(url).host} check`),
  ];
  writeFileSync(join(folder, "haproxy.cfg"), `${config.join("\n")}\n`);
  await once(probe.close(), "close");
  // The shell ends HAProxy when our end of its input closes, however we die.
  const keeper = ["-c", '"$@" & read -r _; kill $!; wait', "sh", locate("haproxy"), "-db", "-f", "haproxy.cfg"];
  const shell = spawn("sh", keeper, { cwd: folder, stdio: ["pipe", "ignore", "ignore"] });
  const url = `http://${address}`;
  await until(async () => ((await askAll(url, [{ path: "/" }]).catch(() => []))[0]?.status ?? 500) < 500);
  return {
    url,
    async stop() {
      shell.stdin.destroy();
      await once(shell, "close");
    },
  };
}

/** Asks for one URL on 8 connections until it is stopped, and for 10 minutes at most. */
export async function startLoad(folder: string, url: string, pauseMs = 0): Promise<Load> {
  const script = join(folder, `tally-${new URL(url).port}.lua`);
  const started = 'function init() io.write("started\\n") io.flush() end';
  writeFileSync(script, [TALLY_SCRIPT, started, pauseMs ? `function delay() return ${pauseMs} end` : ""].join("\n"));
  const wrk = spawn("wrk", ["-t1", "-c8", "-d600s", "--timeout", "30s", "-s", script, url]);
  const ended = once(wrk, "close");
  let output = "";
  wrk.stdout.setEncoding("utf8").on("data", (text: string) => {
    output += text;
  });
  await until(() => output.includes("started"));
  return {
    async stop() {
      wrk.kill("SIGINT");
      await ended;
      const rows = [...output.matchAll(/^answer (\d+) (.*)$/gm)].map(([, count, answer]) => [answer, Number(count)]);
      return { failures: Number(/^failures (\d+)$/m.exec(output)?.[1]), answers: Object.fromEntries(rows) };
    },
  };
}
