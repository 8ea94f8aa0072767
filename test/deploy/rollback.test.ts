import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { commit, tempFolder } from "../support/folders.ts";
import { deployTo, releasesIn, rollBack, versionOf } from "../support/hosts-deploying.ts";
import { cli } from "../support/programs.ts";
import { project } from "../support/reviewing.ts";
import { lacks } from "../support/system.ts";

function versionAt(dest) {
  const served = [".htaccess", "obo/abc/.htaccess"].map((file) => readFileSync(`${dest}/current/www/${file}`));
  return Number(/\/v(\d+)\//.exec(served.join())[1]);
}

async function destinationWith(...versions) {
  const dest = tempFolder();
  for (const version of versions) await deployTo([dest], version);
  return dest;
}

describe.skipIf(lacks("apache2"))("a rollback", () => {
  it("goes one release further back each time, and exits 1 where there is none", async () => {
    const dest = await destinationWith(1, 2, 3);
    expect(await cli(["rollback", "--to", dest])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("retargeted"),
    });
    expect(versionAt(dest)).toBe(2);
    await rollBack([dest]);
    const last = await cli(["rollback", "--to", dest]);
    expect(last).toMatchObject({ status: 1, stderr: expect.stringContaining("keeps no earlier release") });
    expect(versionAt(dest)).toBe(1);
  });

  it("never returns to a release that was itself rolled back", async () => {
    const dest = await destinationWith(1, 2);
    await rollBack([dest]);
    await deployTo([dest], 3);
    await rollBack([dest]);
    expect(versionAt(dest)).toBe(1);
  });

  it("brings hosts that are out of step to one release", async () => {
    const both = [await destinationWith(1, 2, 3), await destinationWith(1, 2)];
    const { hosts } = await rollBack(both, { release: releasesIn(both[1])[1] });
    expect(hosts.map(({ switched }) => switched)).toEqual([true, false]);
    await deployTo([both[1]], 4);
    await rollBack(both);
    expect(both.map(versionAt)).toEqual([2, 2]);
  });

  it("goes to a release by its commit, and forward again", async () => {
    const [dir, dest, ids] = [tempFolder(), tempFolder(), []];
    for (const version of [1, 2, 3]) {
      ids.push(commit(dir, versionOf(version)));
      await deployTo([dest], dir);
    }
    for (const version of [1, 3]) {
      await rollBack([dest], { release: ids[version - 1].slice(0, 9) });
      expect(versionAt(dest)).toBe(version);
    }
    await expect(rollBack([dest], { release: "nothing" })).rejects.toThrow("No kept release");
    await expect(rollBack([dest], { release: "20" })).rejects.toThrow("fits several releases");
  });

  it("changes nothing on a dry run, for a release that has drifted, or where nothing was deployed", async () => {
    const dest = await destinationWith(1, 3);
    expect((await rollBack([dest], { dryRun: true })).hosts[0].impact.changes).toHaveLength(1);
    appendFileSync(`${dest}/current/previous/www/.htaccess`, "Garbage\n");
    await expect(rollBack([dest])).rejects.toThrow("has drifted (www/.htaccess modified)");
    expect(versionAt(dest)).toBe(3);
    await expect(rollBack([`${dest}/typo`])).rejects.toThrow("nothing has been deployed there");
    expect(existsSync(`${dest}/typo`)).toBe(false);
  });

  it("holds against an unattended deploy of later commits too, until one undoes the change", async () => {
    const dest = await destinationWith(1, 3);
    await rollBack([dest]);
    const other = { "config/xyz.yml": project("XYZ") };
    for (const files of [versionOf(3), { ...versionOf(3), ...other }]) {
      await expect(deployTo([dest], tempFolder(files), { unattended: true })).rejects.toThrow("which was rolled back");
    }
    await deployTo([dest], tempFolder({ ...versionOf(5), ...other }), { unattended: true });
    expect(versionAt(dest)).toBe(5);
  });

  it("only warns a person who deploys the same again", async () => {
    const dest = await destinationWith(1, 2);
    await rollBack([dest]);
    const lines = [];
    await deployTo([dest], 2, { log: (line) => lines.push(line) });
    expect(lines.join("\n")).toContain("which was rolled back");
    expect(versionAt(dest)).toBe(2);
  });
});
