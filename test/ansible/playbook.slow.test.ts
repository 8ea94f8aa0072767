import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { commit, git, tempFolder, writeFiles } from "../support/folders.ts";
import { until } from "../support/hosts.ts";
import { PURL, targetOf, versionOf } from "../support/hosts-deploying.ts";
import { bootstrap, startNetwork } from "../support/hosts-machines.ts";
import { corpus, lacks, projectRoot } from "../support/system.ts";

const PACKAGES = "python3 python3-apt apache2 logrotate sudo haproxy git ca-certificates".split(" ");
const NEEDS = "apache2 ansible-core debootstrap goaccess wrk openssl curl ip systemd-analyze".split(" ");
const [A, B, FRONT] = ["a", "b", "front"].map((name) => `${name}.example.org`);
const TO = "--to purl@{a,b}.example.org:/srv/purl";
const PLAYBOOK = "ansible-playbook -i inventory.yml purl-steward/ansible/playbook.yml";
const GUIDE = readFileSync(`${projectRoot}/docs/guides/operator.md`, "utf8");

// Plain files are enough of a GitHub for one sync: git's simple protocol, and two answers of the API.
const FILE_SERVER = `
require("node:http").createServer(({ url }, response) => {
  require("node:fs").readFile("github" + url.split("?")[0], (error, bytes) => {
    response.writeHead(error ? 404 : 200, { "content-type": "application/json" }).end(bytes);
  });
}).listen(8080, () => console.log("ready"));`;

const ASK_ROWS = `
const fs = await import("node:fs");
const { askAll } = await import("${projectRoot}/src/apache/ask.ts");
const paths = fs.readFileSync("paths", "utf8").split("\\n");
const replies = await askAll("http://${FRONT}", paths.map((path) => ({ path })), { rate: Infinity });
console.log(replies.map(({ status, location }, index) => [paths[index], status, location].join("\\t")).join("\\n"));`;

/** The commands under one heading of the operator's guide, as they are written there. */
function guide(heading) {
  const section = GUIDE.split(/^## /m).find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block).join("");
}

function changesIn(output) {
  return [...output.matchAll(/changed=(\d+) +unreachable=0 +failed=0/g)].map(([, count]) => Number(count));
}

// Each test goes on from where the one before it ended.
describe.skipIf(lacks(...NEEDS) || process.getuid() !== 0)("the playbook, on three bare machines", () => {
  const home = tempFolder();
  const purls = `${home}/purls`;
  let [run, roots, stop, operatorAddress] = [];

  function answer(url = "http://purl.example.org") {
    return run(`curl -s --cacert cert.pem -o /dev/null -w '%{redirect_url}' ${url}${PURL}`);
  }

  function release(version, flags = "") {
    commit(purls, versionOf(version));
    return run(`purl-steward deploy purls ${flags} ${TO}`);
  }

  beforeAll(async () => {
    const base = process.env.PURL_CHROOT ?? tempFolder();
    await bootstrap(base, PACKAGES);
    cpSync(`${projectRoot}/ansible`, `${home}/purl-steward/ansible`, { recursive: true });
    cpSync(process.env.PURL_DIST ?? `${projectRoot}/dist`, `${home}/purl-steward/dist`, { recursive: true });
    writeFiles(home, {
      ".gitconfig": "[user]\nname = tester\nemail = tester@example.org\n",
      ".ansible.cfg": "[connection]\npipelining = true\n",
    });
    for (const folder of [purls, `${home}/bin`]) mkdirSync(folder);
    const program = `#!/bin/sh\nexec node ${home}/purl-steward/dist/cli.js "$@"\n`;
    writeFileSync(`${home}/bin/purl-steward`, program, { mode: 0o755 });
    commit(purls, { ...versionOf(1), "purl-steward.yml": "domain: purl.example.org\n" });
    ({ run, roots, stop, operatorAddress } = await startNetwork(home, base, [A, B, `${FRONT} purl.example.org`]));
  });
  afterAll(() => stop?.());

  it("sets them up by the guide's commands, and a second run changes nothing", async () => {
    expect(existsSync(`${roots[A]}/usr/bin/python3`)).toBe(false);
    expect(changesIn(await run(guide("Set up the machines"))).map((count) => count > 0)).toEqual([true, true, true]);
    const again = await run(PLAYBOOK);
    expect(changesIn(again), again).toEqual([0, 0, 0]);
  });

  it("leaves hosts that take a deploy, a rollback and a revert by the guide's commands", async () => {
    expect((await run(guide("Deploy by hand"))).match(/is live and verified|passed, 0 failed/g)).toHaveLength(3);
    await release(3, "--identity purl-deploy --known-hosts purl-known-hosts");
    expect(await answer()).toBe(targetOf(3));
    expect(await run(guide("Roll back"))).toContain(`+ 302 ${targetOf(1)}`);
    expect([await answer(), await answer()]).toEqual([targetOf(1), targetOf(1)]);
    expect((await run(guide("In the morning"))).match(/is live and verified/g)).toHaveLength(2);
  });

  it("logs the client and the Location, in a form that GoAccess reads, and rotates the logs", async () => {
    const log = readFileSync(`${home}/access.log`, "utf8");
    expect(log).toMatch(new RegExp(`^${operatorAddress} .*"GET ${PURL} .* 302 .* "${targetOf(1)}"$`, "m"));
    expect(log).not.toContain("purl-health-check");
    await run("goaccess access.log --log-format=COMBINED --output=report.json");
    const { general } = JSON.parse(readFileSync(`${home}/report.json`, "utf8"));
    expect(general).toMatchObject({ valid_requests: log.trim().split("\n").length, failed_requests: 0 });
    await run(`ssh ${A} logrotate --force /etc/logrotate.d/purl`);
    const file = `${roots[A]}/var/log/purl/access.log`;
    expect(existsSync(`${file}.1`)).toBe(true);
    await until(async () => (await answer(`http://${A}`)) && readFileSync(file).length > 0);
  });

  it("fails no request while the deploy user reloads Apache, nor when a host stops", async () => {
    const load = run(`wrk -t1 -c4 -d600s --timeout 30s http://purl.example.org${PURL} & echo $! >wrk.pid; wait`);
    for (const [index, target] of ["vhost", "vhost", "htaccess", "vhost"].entries()) {
      expect(await release(index + 2, `--target ${target}`)).toContain("switched and reloaded");
    }
    await run(`ssh ${B} service apache2 stop; sleep 4; ssh ${B} service apache2 start; kill -INT "$(cat wrk.pid)"`);
    expect(await load).toMatch(/\d+ requests in/);
    expect(await load).not.toMatch(/Socket errors|Non-2xx/);
  });

  it("lets the deploy user load redirects as root, and nothing else", async () => {
    const load = (line) => run(`echo '${line}' | ssh purl@${A} sudo -n /usr/local/sbin/purl-rules reload`);
    await expect(run(`ssh purl@${A} sudo -n id`)).rejects.toThrow("a password is required");
    for (const line of ["CustomLog /dev/null common", "Include /dev/null", "</VirtualHost>"]) {
      await expect(load(line)).rejects.toThrow("nothing but redirects");
    }
    await expect(load("<Else>")).rejects.toThrow("Syntax error");
    expect(await answer(`http://${A}`)).toBe(targetOf(5));
  });

  it.skipIf(lacks("corpus")).for(["htaccess", "vhost"])("serves OBO with %s as its own server does", async (target) => {
    await run(`purl-steward deploy ${corpus}/repo --force --target ${target} ${TO}`);
    const rows = readFileSync(`${corpus}/responses.tsv`, "utf8").split("\n").slice(1, -1);
    writeFiles(home, { "ask.mts": ASK_ROWS, paths: rows.map((row) => row.split("\t")[0]).join("\n") });
    expect((await run(`${projectRoot}/node_modules/.bin/tsx ask.mts`)).split("\n").slice(0, -1)).toEqual(rows);
  });

  it("adds HTTPS and pull mode, and again a second run changes nothing", async () => {
    await run("openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=purl.example.org -keyout key.pem -out cert.pem");
    for (const name of [A, B]) {
      for (const file of ["key.pem", "cert.pem"]) copyFileSync(`${home}/${file}`, `${roots[name]}/etc/${file}`);
    }
    copyFileSync(process.execPath, `${roots[A]}/usr/bin/node`);
    const github = `http://${operatorAddress}:8080`;
    writeFiles(home, {
      "group_vars/purl_hosts.yml": "purl_tls_certificate: /etc/cert.pem\npurl_tls_key: /etc/key.pem\n",
      [`host_vars/${A}.json`]: JSON.stringify({
        purl_sync_repository: "example/purls",
        purl_sync_checks: ["all tests"],
        purl_sync_target: "vhost",
        purl_sync_environment: { GITHUB_API_URL: github, GITHUB_SERVER_URL: github },
      }),
    });
    await run(PLAYBOOK);
    const again = await run(PLAYBOOK);
    expect(changesIn(again), again).toEqual([0, 0, 0]);
    await release(6);
    expect([await answer(), await answer("https://purl.example.org")]).toEqual([targetOf(6), targetOf(6)]);
  });

  it("installs units that systemd accepts, whose command deploys a commit that passed", async () => {
    const units = ["service", "timer"].map((kind) => `${roots[A]}/etc/systemd/system/purl-sync.${kind}`);
    const verdict = execFileSync("sh", ["-c", 'systemd-analyze verify "$@" 2>&1', "sh", ...units]);
    expect(verdict.toString()).not.toContain("purl-sync");
    const tip = commit(purls, versionOf(7));
    git(home, "clone", "-q", "--bare", purls, "github/example/purls.git");
    git(`${home}/github/example/purls.git`, "update-server-info");
    const [, command] = /^ExecStart=(.*)$/m.exec(readFileSync(units[0], "utf8"));
    writeFiles(home, {
      [`github/repos/example/purls/commits/${tip}/check-runs`]: '{ "total_count": 0, "check_runs": [] }',
      [`github/repos/example/purls/commits/${tip}/statuses`]: '[{ "context": "all tests", "state": "success" }]',
      "github.cjs": FILE_SERVER,
      "sync.sh": `set -a; . /etc/default/purl-sync; cd /; runuser -u purl -- ${command}`,
    });
    const output = await run(`read -r < <(exec node github.cjs); trap "kill $!" EXIT; ssh ${A} sh <sync.sh`);
    expect(output).toContain("is live and verified");
    expect(await answer(`http://${A}`)).toBe(targetOf(7));
  });

  it("turns a host into one for hand-written files, which takes a deploy and a rollback", async () => {
    writeFiles(home, { [`host_vars/${B}.yml`]: "purl_preset: w3id\n" });
    await run(`${PLAYBOOK} --limit ${B}`);
    const to = `--to purl@${B}:/srv/purl`;
    for (const version of [8, 9]) {
      writeFiles(`${home}/folders`, {
        "purl-steward.yml": "preset: w3id\ndomain: purl.example.org\n",
        "obo/.htaccess": `RewriteEngine On\nRewriteRule ^abc/page$ ${targetOf(version)} [R=302,L]\n`,
      });
      expect(await run(`purl-steward deploy folders ${to}`)).toContain("is live and verified");
    }
    expect(await answer(`http://${B}`)).toBe(targetOf(9));
    await run(`purl-steward rollback ${to}`);
    expect(await answer(`http://${B}`)).toBe(targetOf(8));
  });
});
