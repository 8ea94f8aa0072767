import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tempFolder } from "../support/folders.ts";
import { keyPair, locate } from "../support/hosts.ts";
import {
  answersOf,
  deployTo,
  fleetOf,
  PURL,
  releasesIn,
  rollBack,
  targetOf,
  versionOf,
} from "../support/hosts-deploying.ts";
import { cli } from "../support/programs.ts";
import { lacks } from "../support/system.ts";

describe.skipIf(lacks("apache2", "openssh-server"))("a deploy over SSH", () => {
  it("stages on every host before it switches any, and then switches and verifies them one by one", async () => {
    const fleet = await fleetOf(2);
    fleet.hosts[1].replace("sh", `exec ${locate("bash")} --norc --posix "$@"`);
    const lines = [];
    const { hosts } = await deployTo(fleet, 1, {
      log: (line) => lines.push(line.replace(/.*host-(\d):\S+ (\w+).*/, "$2 $1")),
    });
    expect(lines.slice(1, 3).sort()).toEqual(["staged 0", "staged 1"]);
    expect(lines.slice(3)).toEqual(["switched 0", "verified 0", "switched 1", "verified 1"]);
    expect(hosts.map(({ verified }) => verified)).toEqual([true, true]);
    expect(await answersOf(fleet)).toEqual([targetOf(1), targetOf(1)]);
  });

  it("takes the key, the known hosts and the port from flags, and a path that a shell would choke on", async () => {
    const { hosts, identity, knownHosts } = await fleetOf(1);
    const folder = tempFolder({ config: "" });
    const dest = `${folder}/it's $(touch ran) \`touch ran\`; a "päth" [*]`;
    const ssh = ["--identity", identity, "--known-hosts", knownHosts, "--ssh-port", hosts[0].sshd.port];
    const args = ["--to", `127.0.0.1:${dest}`, "--ssh-config", `${folder}/config`, ...ssh];
    const run = await cli(["deploy", tempFolder(versionOf(1)), ...args]);
    expect(run.stdout, run.stderr).toContain("is live. The live server was not verified.");
    expect(readFileSync(`${dest}/current/www/obo/ABC/.htaccess`, "utf8")).toContain(targetOf(1));
  });

  it("refuses a wrong or unknown host key, even where ssh's configuration would accept it", async () => {
    const fleet = await fleetOf(2);
    await deployTo(fleet, 1);
    const [first, second] = readFileSync(fleet.knownHosts, "utf8").split("\n");
    const stranger = readFileSync(`${keyPair(`${tempFolder()}/key`)}.pub`, "utf8");
    writeFileSync(fleet.sshConfig, `StrictHostKeyChecking no\n${readFileSync(fleet.sshConfig)}`);
    for (const line of [`${second.split(" ")[0]} ${stranger}`, ""]) {
      writeFileSync(fleet.knownHosts, `${first}\n${line}`);
      await expect(deployTo(fleet, 2)).rejects.toThrow(/host-1.*Host key verification failed.*Nothing was changed/s);
    }
    expect(await answersOf(fleet)).toEqual([targetOf(1), targetOf(1)]);
    writeFileSync(fleet.knownHosts, `${first}\n${second}\n`);
    await deployTo(fleet, 2);
    expect(await answersOf(fleet)).toEqual([targetOf(2), targetOf(2)]);
  });

  it("changes the target between releases, and back by a rollback", async () => {
    const fleet = await fleetOf(1);
    for (const [version, target] of [
      [1, "htaccess"],
      [2, "vhost"],
      [3, "vhost"],
      [4, "htaccess"],
    ]) {
      await deployTo(fleet, version, { target });
      expect(await answersOf(fleet)).toEqual([targetOf(version)]);
    }
    await rollBack(fleet);
    expect(await answersOf(fleet)).toEqual([targetOf(3)]);
  });

  it("serves a vhost release from its .htaccess files until Apache is reloaded", async () => {
    const fleet = await fleetOf(1);
    fleet.hosts[0].configure({ reload: undefined });
    const lines = [];
    await deployTo(fleet, 1, { target: "vhost", log: (line) => lines.push(line) });
    expect(lines.join("\n")).toContain("no reload command is known");
    expect(await answersOf(fleet)).toEqual([targetOf(1)]);
  });

  it("verifies a redirect within the service, whatever scheme and port the live server is asked on", async () => {
    const fleet = await fleetOf(1);
    const files = {
      "purl-steward.yml": "preset: plain\ndomain: purl.example.org\nscheme: https\n",
      "config/abc.yml": "idspace: abc\nentries:\n- exact: /old\n  replacement: /abc/new\n",
    };
    const { hosts } = await deployTo(fleet, tempFolder(files));
    expect(hosts[0].verified).toBe(true);
    expect(await fleet.hosts[0].answer("/abc/old")).toBe(`${fleet.hosts[0].httpd.url}/abc/new`);
  });

  it("lets two deploys that name the hosts in opposite orders run one after the other", async () => {
    const fleet = await fleetOf(2);
    await Promise.all([deployTo(fleet, 1), deployTo({ ...fleet, to: fleet.to.toReversed() }, 2)]);
    const [a, b] = fleet.hosts;
    expect(a.live()).toBe(b.live());
    expect(releasesIn(a.dest)).toHaveLength(2);
    await rollBack(fleet);
    expect(await a.answer(PURL)).toBe(await b.answer(PURL));
  });

  it("makes a second deploy wait for the lock, and give up in the end", async () => {
    const fleet = await fleetOf(1);
    const pause = fleet.hosts[0].pauseAfter("sync");
    const first = deployTo(fleet, 1);
    await pause.reached();
    await expect(deployTo([fleet.hosts[0].dest], 2, { timeout: 2 })).rejects.toThrow(
      "Another deploy still holds the lock",
    );
    pause.resume();
    await first;
    expect(await answersOf(fleet)).toEqual([targetOf(1)]);
  });
});
