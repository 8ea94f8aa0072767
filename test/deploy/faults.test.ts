import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { InputError } from "../../src/errors.ts";
import { tempFolder } from "../support/folders.ts";
import { startHostApache, until } from "../support/hosts.ts";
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
import { cli, start } from "../support/programs.ts";
import { project } from "../support/reviewing.ts";
import { lacks } from "../support/system.ts";

async function liveFleet(more) {
  const fleet = await fleetOf(2);
  await deployTo(fleet, 1, more);
  return fleet;
}

async function expectVersion(fleet, version) {
  await until(async () => (await answersOf(fleet)).every((answer) => answer === targetOf(version)));
  expect(fleet.hosts[0].live()).toBe(fleet.hosts[1].live());
}

/** What every fault must leave: the service answering, and the next deploy working. */
async function expectRecovery(fleet, version = 1) {
  await expectVersion(fleet, version);
  await deployTo(fleet, 3);
  expect(await answersOf(fleet)).toEqual([targetOf(3), targetOf(3)]);
}

function canMount() {
  try {
    const folder = tempFolder();
    execFileSync("sh", ["-c", 'mount -t tmpfs tmpfs "$0" && umount "$0"', folder], { stdio: "ignore" });
    return true;
  } catch {
    return false;
  }
}

describe.skipIf(lacks("apache2", "openssh-server"))("a fault in a deploy to two hosts", () => {
  it("refuses a bad rule or a failing test before it touches a host", async () => {
    const fleet = await liveFleet();
    const faults = {
      "entries:\n- regex: ^/obo/abc/(\n  replacement: https://example.org/\n": /config\/abc.yml:8/,
      "tests:\n- from: /page\n  to: https://example.org/elsewhere\n": /config\/abc.yml:8.*\/obo\/abc\/page.* 404/,
    };
    for (const [text, message] of Object.entries(faults)) {
      const error = await deployTo(fleet, tempFolder({ "config/abc.yml": project("ABC", text) })).catch((e) => e);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(message);
    }
    await expectRecovery(fleet);
  });

  it("switches no host if one's own Apache refuses a rule", async () => {
    const fleet = await liveFleet();
    const [a, b] = fleet.hosts;
    // This host's Apache reads a pattern as one that does not compile.
    b.replace(
      "env",
      `echo 'RedirectMatch temp "(" /' >>"$(for d in ${b.dest}/releases/*; do :; done; echo $d)/www/obo/abc/.htaccess"; exec $real "$@"`,
    );
    await expect(deployTo(fleet, 2)).rejects.toThrow(/stage on .*host-1.*obo\/abc\/.htaccess.*could not be compiled/s);
    expect([releasesIn(a.dest), releasesIn(b.dest)]).toEqual([[a.live()], [a.live()]]);
    b.replace("env");
    await expectRecovery(fleet);
  });

  it("switches no host if a file arrives damaged", async () => {
    const fleet = await liveFleet();
    fleet.hosts[1].replace("sync", 'echo >>"$2/www/.htaccess"');
    await expect(deployTo(fleet, 2)).rejects.toThrow("did not arrive whole: www/.htaccess modified");
    fleet.hosts[1].replace("sync");
    await expectRecovery(fleet);
  });

  const STEPS = [
    ["locking", 1, "flock", "", 1],
    ["unpacking", 1, "tar", "-x", 1],
    ["the host's test", 1, "env", "", 1],
    ["noting the way back", 0, "ln", "-s releases/", 1],
    ["the first switch", 0, "mv", "", 1],
    ["the last switch", 1, "mv", "", 1],
    ["the last confirmation", 1, "rm", "pending", 2],
  ];
  for (const [step, index, program, args, version] of STEPS) {
    // These mostly wait for Apache to reload, so they run side by side, with time to spare on a busy machine.
    const title = `is left with version ${version} on both when it is killed after ${step}`;
    it.concurrent(title, { timeout: 600_000 }, async (context) => {
      const fleet = await fleetOf(2, context);
      await deployTo(fleet, 1);
      const pause = fleet.hosts[index].pauseAfter(program, args);
      const flags = ["--target", "vhost", "--ssh-config", fleet.sshConfig, "--to", ...fleet.to];
      const { child, done } = start("cli", ["deploy", tempFolder(versionOf(2)), ...flags]);
      await pause.reached();
      child.kill("SIGKILL");
      await done;
      pause.resume();
      await until(() => fleet.hosts.every(({ dest }) => !existsSync(`${dest}/pending`)));
      await expectRecovery(fleet, version);
    });
  }

  it("has the next deploy take the switch back, where the host's own shell was killed", async () => {
    const fleet = await liveFleet();
    const pause = fleet.hosts[1].pauseAfter("mv");
    const killed = deployTo(fleet, 2).catch((error) => error);
    process.kill(await pause.reached(), "SIGKILL");
    pause.resume();
    expect((await killed).message).toMatch(/host-0\S+ returned to .*\n.*host-1\S+ could not be reached/);
    const status = await cli(["status", "--ssh-config", fleet.sshConfig, "--to", ...fleet.to]);
    expect(status).toMatchObject({ status: 1, stdout: expect.stringContaining("not verified yet") });
    await deployTo(fleet, 3);
    await rollBack(fleet);
    await expectVersion(fleet, 1);
  });

  for (const [how, title] of [
    ["cut", "is reset"],
    ["mute", "falls silent"],
  ]) {
    it(`returns both hosts, and names the one whose connection ${title} after its switch`, async () => {
      const fleet = await liveFleet();
      const { sshd, pauseAfter, answer } = fleet.hosts[1];
      const pause = pauseAfter("mv");
      const failed = deployTo(fleet, 2, { timeout: how === "mute" ? 8 : 60 }).catch((error) => error);
      await pause.reached();
      expect(await answer(PURL)).toBe(targetOf(2));
      sshd[how]();
      pause.resume();
      expect((await failed).message).toMatch(/host-0\S+ returned to .*\n.*host-1\S+ could not be reached/);
      await expectRecovery(fleet);
    });
  }

  it("returns the host that has confirmed, when the other cannot", async () => {
    const fleet = await liveFleet();
    const pause = fleet.hosts[0].pauseAfter("rm", "pending");
    const failed = deployTo(fleet, 2).catch((error) => error);
    await pause.reached();
    fleet.hosts[1].sshd.cut();
    pause.resume();
    expect((await failed).message).toMatch(/host-0\S+ returned to/);
    await expectRecovery(fleet);
  });

  it("cleans up after a write that fails halfway", async () => {
    const fleet = await liveFleet();
    const { replace, dest, live } = fleet.hosts[1];
    replace("tar", 'trap "" XFSZ; ulimit -f 1; exec $real "$@"');
    await expect(deployTo(fleet, 2)).rejects.toThrow(/Could not stage on .*host-1.*tar: /s);
    expect(releasesIn(dest)).toEqual([live()]);
    replace("tar");
    await expectRecovery(fleet);
  });

  it.skipIf(!canMount())("cannot deploy to a full disk, and can still roll back on it", async () => {
    const fleet = await fleetOf(2);
    const { dest, configure } = fleet.hosts[1];
    execFileSync("mount", ["-t", "tmpfs", "-o", "size=1m,mode=755", "tmpfs", dest]);
    try {
      configure({});
      for (const version of [1, 2]) await deployTo(fleet, version);
      expect(() => writeFileSync(`${dest}/filler`, Buffer.alloc(2 ** 20))).toThrow("ENOSPC");
      await expect(deployTo(fleet, 4)).rejects.toThrow(/host-1.*No space left on device/s);
      await expectVersion(fleet, 2);
      await rollBack(fleet);
      writeFileSync(`${dest}/filler`, "");
      await expectRecovery(fleet);
    } finally {
      execFileSync("umount", ["--lazy", dest]);
    }
  });

  it("names a host that is down, and changes nothing", async () => {
    const fleet = await liveFleet();
    fleet.hosts[1].sshd.down = true;
    await expect(deployTo(fleet, 2)).rejects.toThrow(/^Could not use \S+host-1.*Nothing was changed/s);
    fleet.hosts[1].sshd.down = false;
    await expectRecovery(fleet);
  });

  it("switches no host while one's Apache gives no answer", async () => {
    const fleet = await liveFleet();
    const stopped = await startHostApache(tempFolder());
    await stopped.stop();
    fleet.hosts[1].configure({ url: stopped.url });
    await expect(deployTo(fleet, 2)).rejects.toThrow(/host-1.*did not answer.*Nothing was changed/s);
    fleet.hosts[1].configure({});
    await expectRecovery(fleet);
  });

  it("returns both hosts when the second fails its verification", async () => {
    const fleet = await liveFleet({ target: "vhost" });
    fleet.hosts[1].configure({ reload: "true" });
    const { message } = await deployTo(fleet, 2, { target: "vhost" }).catch((error) => error);
    expect(message).toContain(`${PURL} answers 302 ${targetOf(1)}, not 302 ${targetOf(2)}`);
    expect(message).toMatch(/host-0\S+ returned to .*\n.*host-1\S+ returned to/);
    fleet.hosts[1].configure({});
    await expectRecovery(fleet);
    expect(releasesIn(fleet.hosts[0].dest)).toHaveLength(2);
  });

  it("leaves no release live when the very first fails its verification", async () => {
    const fleet = await fleetOf(2);
    const stranger = await startHostApache(tempFolder());
    onTestFinished(() => stranger.stop());
    fleet.hosts[0].configure({ url: stranger.url, reload: undefined });
    await expect(deployTo(fleet, 1)).rejects.toThrow(/returned to no release\n.*still has no release/);
    expect(fleet.hosts.map((host) => host.live())).toEqual([undefined, undefined]);
  });
});
