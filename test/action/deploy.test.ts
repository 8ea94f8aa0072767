import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { askAll } from "../../src/apache/ask.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { locate, until } from "../support/hosts.ts";
import { answersOf, fleetOf, PURL, rollBack, targetOf, versionOf } from "../support/hosts-deploying.ts";
import { deployableRepo, deployInputs, runDeployAction } from "../support/hosts-github.ts";
import { startBalancer } from "../support/hosts-load.ts";
import { corpus, lacks } from "../support/system.ts";

function merge(repo, files) {
  const pull = repo.openPull({ author: "abc-owner", files });
  pull.merge();
  return pull;
}

/** An `ssh` that notes its parent, its configuration file and its environment, and then is the true one. */
function watchedSsh() {
  const bin = tempFolder();
  writeFiles(bin, { ssh: `#!/bin/sh\n{ echo "$PPID $3"; env; } >>${bin}/seen\nexec ${locate("ssh")} "$@"\n` });
  execFileSync("chmod", ["+x", `${bin}/ssh`]);
  const seen = () => readFileSync(`${bin}/seen`, "utf8");
  return { env: { PATH: `${bin}:${process.env.PATH}` }, seen };
}

describe.skipIf(lacks("apache2", "openssh-server"))("the Action's deploy mode", () => {
  it("records a Deployment, and tells each merged pull request why its PURLs are not live, then that they are", async () => {
    const [fleet, { repo, deployments }] = await Promise.all([fleetOf(2), deployableRepo(versionOf(1))]);
    expect((await runDeployAction(repo, deployInputs(fleet))).outputs).toEqual({
      deployed: "true",
      release: fleet.hosts[0].live(),
    });

    const first = merge(repo, versionOf(3));
    fleet.hosts[1].sshd.down = true;
    expect((await runDeployAction(repo, deployInputs(fleet))).status).toBe(2);
    expect(first.comments.map(({ body }) => body)).toEqual([
      expect.stringMatching(/not live yet.*Could not use \S+host-1/s),
    ]);

    const second = merge(repo, { "README.md": "Hello" });
    fleet.hosts[1].sshd.down = false;
    expect((await runDeployAction(repo, deployInputs(fleet))).status).toBe(0);
    for (const { comments } of [first, second]) {
      expect(comments).toHaveLength(1);
      expect(comments[0].body).toMatch(
        new RegExp(`PURLs are live.*both servers.*verified.*${PURL}.*${targetOf(3)}`, "s"),
      );
    }
    expect(await answersOf(fleet)).toEqual([targetOf(3), targetOf(3)]);
    const states = deployments.map(({ statuses }) => statuses.map(({ state }) => state).join(" "));
    expect(states).toEqual(["in_progress success", "in_progress failure", "in_progress success"]);
    expect(deployments[2]).toMatchObject({ sha: repo.tip(), environment: "production" });
  });

  it("keeps the key out of logs, files and child processes, and leaves nothing when it is killed", async () => {
    const [fleet, { repo }] = await Promise.all([fleetOf(1), deployableRepo(versionOf(1))]);
    const { env, seen } = watchedSsh();
    const pause = fleet.hosts[0].pauseAfter("mv");
    const running = runDeployAction(repo, deployInputs(fleet), { env });
    await pause.reached();
    const [, pid, folder] = /^(\d+) (\S+)\/config$/m.exec(seen());
    const paths = readdirSync(folder).map((name) => `${folder}/${name}`);
    const written = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "utf8"));
    process.kill(Number(pid), "SIGKILL");
    pause.resume();
    const { stdout, stderr } = await running;
    const secret = readFileSync(fleet.identity, "utf8").split("\n")[3];
    expect([...written, seen(), stdout, stderr].filter((text) => text.includes(secret))).toEqual([]);
    await until(() => !existsSync(folder));
  });

  it("says what is wrong with a key, and does not show it", async () => {
    const { repo } = await deployableRepo(versionOf(1));
    const { status, stdout, summary } = await runDeployAction(repo, {
      to: tempFolder(),
      "ssh-key": "half-of-a-secret",
    });
    expect(status).toBe(2);
    expect(stdout).toContain("ssh-key must be a whole private key");
    expect(stdout + summary).not.toContain("half-of-a-secret");
  });

  it("names the input that a missing secret or variable left empty", async () => {
    const [fleet, { repo }] = await Promise.all([fleetOf(1), deployableRepo(versionOf(1))]);
    for (const input of ["known-hosts", "ssh-key"]) {
      const { status, summary } = await runDeployAction(repo, { ...deployInputs(fleet), [input]: "" });
      expect([status, summary]).toEqual([2, expect.stringContaining(`The input ${input} is empty.`)]);
    }
  });

  it("needs no permission to record, lets no failed run retract a success, and undoes no rollback unless forced", async () => {
    const { repo } = await deployableRepo(versionOf(1));
    const to = tempFolder();
    const unrecorded = await runDeployAction(repo, { to }, { permissions: { contents: "read" } });
    expect(unrecorded).toMatchObject({ status: 0, stdout: expect.stringContaining("::warning::Could not record") });
    const pull = merge(repo, versionOf(3));
    await runDeployAction(repo, { to });
    expect((await runDeployAction(repo, { to, target: "nginx" })).status).toBe(2);
    expect(pull.comments[0].body).toContain("Your PURLs are live");
    await rollBack([to]);
    const later = merge(repo, { "README.md": "Hello" });
    expect((await runDeployAction(repo, { to })).status).toBe(1);
    expect(later.comments[0].body).toContain("was rolled back");
    expect((await runDeployAction(repo, { to, force: "true" })).outputs.deployed).toBe("true");
  });

  it("refuses a pull request's event, and a branch other than the default", async () => {
    const { repo, deployments } = await deployableRepo(versionOf(1));
    const to = tempFolder();
    const event = { name: "pull_request_target", payload: { repository: repo } };
    expect((await runDeployAction(repo, { to }, { event })).stdout).toContain("never on pull_request_target");
    expect((await runDeployAction(repo, { to }, { env: { GITHUB_REF: "refs/heads/draft" } })).stdout).toContain(
      "Only the default",
    );
    expect([readdirSync(to), deployments]).toEqual([[], []]);
  });

  it.skipIf(lacks("corpus", "haproxy"))(
    "deploys OBO to two Apaches, which give its answers through HAProxy",
    async () => {
      const paths = ["www/.htaccess", ...readdirSync(`${corpus}/repo/config`).map((name) => `config/${name}`)];
      const files = Object.fromEntries(paths.map((path) => [path, readFileSync(`${corpus}/repo/${path}`, "utf8")]));
      const [fleet, { repo }] = await Promise.all([fleetOf(2), deployableRepo(files)]);
      const { status, stdout } = await runDeployAction(repo, deployInputs(fleet));
      expect(status, stdout).toBe(0);
      const balancer = await startBalancer(
        tempFolder(),
        fleet.hosts.map(({ httpd }) => httpd.url),
      );
      onTestFinished(() => balancer.stop());
      const rows = readFileSync(`${corpus}/responses.tsv`, "utf8")
        .split("\n")
        .filter((row, index) => row.startsWith("/") && index % 10 === 0);
      const replies = await askAll(
        balancer.url,
        rows.map((row) => ({ path: row.split("\t")[0] })),
      );
      expect(
        replies.map(({ status, location = "" }, index) => `${rows[index].split("\t")[0]}\t${status}\t${location}`),
      ).toEqual(rows);
    },
  );
});
