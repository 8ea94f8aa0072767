import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { describeOutcome } from "../../src/deploy/describe.ts";
import { commit, git, tempFolder } from "../support/folders.ts";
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

  it("does not, nor does a deploy, call its list of changes complete where the live files were edited", async () => {
    const dest = await destinationWith(1, 3);
    appendFileSync(`${dest}/current/www/.htaccess`, "RedirectMatch temp ^/by-hand$ https://example.org/\n");
    for (const outcome of [await rollBack([dest], { dryRun: true }), await deployTo([dest], 3, { dryRun: true })]) {
      expect(describeOutcome(outcome)).toMatch(/may be incomplete.*www\/.htaccess modified/);
      expect(describeOutcome(outcome)).not.toContain("No PURL changes");
    }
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

  describe("of a release that changed two projects", () => {
    const prefix = (version) => `- prefix: /dev/\n  replacement: https://example.org/v${version}/\n`;
    const abc = (entries, more = "") => ({ "config/abc.yml": project("ABC", `${more}entries:\n${entries}`) });
    const xyz = (version) => ({ "config/xyz.yml": project("XYZ", `entries:\n${prefix(version)}`) });

    /** Gives a function that deploys the next merge, with nobody watching. */
    async function rolledBack(bad) {
      const dest = tempFolder();
      await deployTo([dest], tempFolder({ ...abc(prefix(1)), ...xyz(1) }));
      await deployTo([dest], tempFolder({ ...bad, ...xyz(2) }));
      await rollBack([dest]);
      return (files, more) => deployTo([dest], tempFolder(files), { unattended: true, ...more });
    }

    it("holds for one project when the other changes again or is reverted, until the deploy is forced", async () => {
      const merge = await rolledBack(abc(prefix(2)));
      for (const version of [3, 1]) {
        const error = await merge({ ...abc(prefix(2)), ...xyz(version) }).catch((e) => e);
        expect(error.message).toMatch(/which was rolled back.*\/obo\/abc\/dev\/.* 302 https:\/\/example.org\/v2\//s);
        expect(error.message).not.toContain("/obo/xyz/");
      }
      expect((await merge({ ...abc(prefix(2)), ...xyz(3) }, { force: true })).hosts[0].switched).toBe(true);
      expect((await merge({ ...abc(prefix(2)), ...xyz(4) })).hosts[0].switched).toBe(true);
    });

    it("holds when only the example of a change is mended", async () => {
      const merge = await rolledBack(abc(prefix(2)));
      const { hosts } = await merge({ ...abc(prefix(2)), ...xyz(1) }, { dryRun: true, force: true });
      const path = hosts[0].impact.changes[0].example.replace("/obo/abc", "");
      const exact = `- exact: ${path}\n  replacement: https://example.org/mended\n`;
      await expect(merge({ ...abc(exact + prefix(2)), ...xyz(3) })).rejects.toThrow("which was rolled back");
    });

    it("holds for CORS, which changes no redirect", async () => {
      const bad = abc(prefix(1), "cors: true\n");
      const merge = await rolledBack(bad);
      await expect(merge({ ...bad, ...xyz(3) })).rejects.toThrow("CORS is on for /obo/abc/");
      expect((await merge({ ...abc(prefix(1)), ...xyz(3) })).hosts[0].switched).toBe(true);
    });
  });

  it("outlasts a fix from another branch, and ends once its own branch has reverted the change", async () => {
    const [dir, dest, unattended] = [tempFolder(), tempFolder(), { unattended: true }];
    const other = { "config/xyz.yml": project("XYZ") };
    for (const version of [1, 3]) {
      commit(dir, versionOf(version));
      await deployTo([dest], dir);
    }
    await rollBack([dest]);
    git(dir, "checkout", "-q", "-b", "fix", "HEAD~");
    commit(dir, other);
    await deployTo([dest], dir);
    git(dir, "checkout", "-q", "main");
    commit(dir, other);
    await expect(deployTo([dest], dir, unattended)).rejects.toThrow("which was rolled back");
    for (const version of [1, 3]) {
      commit(dir, versionOf(version));
      await deployTo([dest], dir, unattended);
      expect(versionAt(dest)).toBe(version);
    }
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
