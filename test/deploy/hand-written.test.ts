import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { askAll } from "../../src/apache/ask.ts";
import { startHttpd } from "../../src/apache/httpd.ts";
import { parseDestinations } from "../../src/deploy/host/destination.ts";
import { hasDrifted, status } from "../../src/deploy/status.ts";
import { sync } from "../../src/deploy/sync.ts";
import { MODULES } from "../../src/formats/htaccess/allow-list.ts";
import { git } from "../../src/sources/git.ts";
import { tempFolder } from "../support/folders.ts";
import { ROLES } from "../support/hosts.ts";
import { deployTo, fleetOf, optionsFor, rollBack } from "../support/hosts-deploying.ts";
import { deployableRepo, deployInputs, runDeployAction } from "../support/hosts-github.ts";
import { lacks } from "../support/system.ts";

const rule = (target, flags = "R=302,L") => `RewriteRule ^page$ https://example.org/${target} [${flags}]\n`;
const FILES = {
  "purl-steward.yml": "preset: w3id\ndomain: purl.example.org\n",
  "ids/.htaccess": "RewriteEngine on\nRewriteRule ^FISH(.*)$ /fish$1\n",
  "ids/fish/.htaccess": `Header set X-Kind fish\r\n${rule("one")}`,
  "ids/fish/README.md": "# Fish\n",
  "ids/icons/.htaccess": `RewriteRule ^old$ page [L]\n${rule("icons")}`,
  "ids/secure/.htaccess": `RewriteCond %{HTTPS} off\nRewriteRule ^ https://purl.example.org%{REQUEST_URI} [R=301,L]\n${rule("secure")}`,
  "ids/broken/.htaccess": rule("broken", "R302"),
  "ids/odd/.htaccess": "ExpiresActive On\n",
};
const repository = (more = {}) => tempFolder({ ...FILES, ...more });

/** An Apache with the playbook's configuration, and the options that deploy to it. */
async function startHost({ dest = tempFolder(), modules = [...MODULES, "expires"], more = "" } = {}) {
  const directives = [
    `Define PURL_DEST "${dest}"`,
    'Define PURL_OPTIONS "Indexes FollowSymLinks MultiViews"',
    `Include "${ROLES}/purl_host/files/purl-hand-written.conf"`,
    "AddType text/markdown .md",
    more.replace("WWW", `${dest}/current/www`),
  ].join("\n");
  const httpd = await startHttpd({ directives, modules });
  onTestFinished(() => httpd.stop());
  const options = { destinations: parseDestinations([dest], [httpd.url]) };
  return {
    dest,
    options,
    url: httpd.url,
    deploy: (dir, flags) => deployTo([dest], dir, { ...options, ...flags }),
    async answer(path) {
      const [reply] = await askAll(httpd.url, [{ path }]);
      return reply.location ?? reply.status;
    },
  };
}

/** Apache refuses the pattern, which the model does not read past its `(*UTF)`. */
const UNFORESEEN = "RewriteRule (*UTF)(a -\n";

describe.skipIf(lacks("apache2"))("a deploy of hand-written files", () => {
  it("ships the document root byte for byte, and nothing that a host could run or read as its own", async () => {
    const host = await startHost();
    const others = ["fish/run.php", "fish/run.php.txt", "vhost.conf", ".github/a.yml", "../notes.txt"];
    const dir = repository(Object.fromEntries(others.map((name) => [`ids/${name}`, "x"])));
    const picture = Buffer.from([0xff, 0, 0xfe, 13, 10]);
    writeFileSync(`${dir}/ids/fish/é 100%.png`, picture);
    symlinkSync("../../notes.txt", `${dir}/ids/fish/link`);
    expect((await host.deploy(dir)).hosts[0].verified).toBe(true);
    const www = `${host.dest}/current/www`;
    expect(readdirSync(www).sort()).toEqual([".htaccess", "broken", "fish", "icons", "odd", "secure"]);
    expect(readdirSync(`${www}/fish`).sort()).toEqual([".htaccess", "README.md", "é 100%.png"]);
    expect(readFileSync(`${www}/fish/.htaccess`, "utf8")).toBe(FILES["ids/fish/.htaccess"]);
    expect(readFileSync(`${www}/fish/é 100%.png`)).toEqual(picture);
    expect(await host.answer("/icons/old")).toBe("https://example.org/icons");
    expect((await host.deploy(dir)).hosts[0].switched).toBe(false);
  });

  it("is not held up by a rule for a header that cannot be sent", async () => {
    const host = await startHost();
    await host.deploy(repository());
    const conditions = ["Upgrade} websocket", "Content-Length} x"].map((test) => `RewriteCond %{HTTP:${test}\n`);
    const text = conditions.map((condition) => condition + rule("special")).join("") + rule("one");
    const lines = [];
    const outcome = await host.deploy(repository({ "ids/fish/.htaccess": text }), { log: (line) => lines.push(line) });
    expect(outcome.hosts[0].verified).toBe(true);
    expect(lines.join("\n")).toMatch(/verified with \d+ requests, leaving out \d+ that cannot be sent/);
  });

  it("is not held up by folders that answer with invalid HTTP, unless they are new", async () => {
    const host = await startHost();
    const folder = (status) => [`ids/s${status}/.htaccess`, `RewriteRule ^ - [R=${status}]\n`];
    const odd = Object.fromEntries([100, 101, 103].map(folder));
    expect((await host.deploy(repository(odd))).hosts[0].verified).toBe(true);
    const more = repository({ ...odd, ...Object.fromEntries([folder(102)]) });
    await expect(host.deploy(more)).rejects.toThrow("ids/s102/.htaccess:1: Apache fails in this folder");
  });

  it("is not held up by an unchanged folder whose failure the live release did not record", async () => {
    const host = await startHost();
    const failing = { "ids/old/.htaccess": UNFORESEEN };
    await host.deploy(repository(failing));
    const forget = () => {
      const path = `${host.dest}/current/manifest.json`;
      const manifest = JSON.parse(readFileSync(path, "utf8"));
      expect(manifest.handWritten.unpredicted).toEqual(["/old"]);
      writeFileSync(path, JSON.stringify({ ...manifest, handWritten: { ...manifest.handWritten, unpredicted: [] } }));
    };
    forget();
    await host.deploy(repository({ ...failing, "ids/fish/.htaccess": rule("two") }));
    expect(await host.answer("/fish/page")).toBe("https://example.org/two");
    forget();
    const edited = repository({ "ids/old/.htaccess": UNFORESEEN.replace("(a", "(b") });
    await expect(host.deploy(edited)).rejects.toThrow("ids/old/.htaccess:1: Apache fails in this folder");
  });

  it("lists what changes, rolls back, and shows a file that was edited on the host", async () => {
    const host = await startHost();
    await host.deploy(repository());
    const next = repository({ "ids/fish/.htaccess": rule("two"), "ids/broken/.htaccess": rule("still", "R=3-7") });
    const [{ impact }] = (await host.deploy(next)).hosts;
    expect(impact.changes.map(({ example }) => example)).toContain("/fish/page");
    expect(await host.answer("/FISH/page")).toBe("https://example.org/two");
    expect((await rollBack([host.dest], host.options)).hosts[0].verified).toBe(true);
    expect(await host.answer("/fish/page")).toBe("https://example.org/one");
    await expect(host.deploy(next, { unattended: true })).rejects.toThrow("which was rolled back");

    const look = async () => (await status(host.options.destinations, { timeout: 60 })).hosts[0];
    expect(hasDrifted(await look())).toBe(false);
    writeFileSync(`${host.dest}/current/www/fish/.htaccess`, rule("edited"));
    const { drift, server } = await look();
    expect(drift).toEqual([{ kind: "modified", path: "www/fish/.htaccess" }]);
    expect(server.problems.join()).toContain("/fish/page answers 302 https://example.org/edited");
  });

  it("refuses what newly breaks a namespace or does more than redirect, even when forced", async () => {
    const host = await startHost();
    await host.deploy(repository());
    const refused = [
      [rule("two", "R302"), "[htaccess-syntax]"],
      [rule("two", "P"), "[unsafe-directive]"],
      ["RewriteRule ^(.*)$ https://example.org$1 [R,L]\n", "[open-redirect]"],
      [`# purl-steward: test /page -> 303\n${rule("two")}`, "[test-fails]"],
      [`# purl-steward: test /page -> 303\nExpiresActive On\n${rule("two")}`, "or its tests say"],
      [UNFORESEEN, "Apache fails in this folder"],
    ];
    for (const [text, reason] of refused) {
      await expect(host.deploy(repository({ "ids/fish/.htaccess": text }), { force: true })).rejects.toThrow(reason);
    }
    const { "ids/icons/.htaccess": _, ...others } = FILES;
    const linked = tempFolder(others);
    mkdirSync(`${linked}/ids/icons`);
    symlinkSync("../fish/.htaccess", `${linked}/ids/icons/.htaccess`);
    await expect(host.deploy(linked)).rejects.toThrow("[not-a-file]");
    expect(await host.answer("/fish/page")).toBe("https://example.org/one");
  });

  it("takes an unsafe line only with a forced first deploy, which then stops no later one", async () => {
    const host = await startHost();
    const unsafe = { "ids/jar/.htaccess": "Header set Set-Cookie a=b\n" };
    await expect(host.deploy(repository(unsafe))).rejects.toThrow("do more than redirect");
    await host.deploy(repository(unsafe), { force: true });
    await host.deploy(repository({ ...unsafe, "ids/fish/.htaccess": rule("two") }));
    expect(await host.answer("/fish/page")).toBe("https://example.org/two");
  });

  it.for([
    ["the model knows", rule("root", "R302"), /ids\/\.htaccess:1: .*\[htaccess-syntax\]/],
    ["only Apache shows", UNFORESEEN, /ids\/\.htaccess:1: Apache fails in this folder/],
  ])("refuses a first deploy whose root file fails in a way that %s, unless forced", async ([, text, reason]) => {
    const host = await startHost();
    const dir = repository({ "ids/.htaccess": text });
    await expect(host.deploy(dir)).rejects.toThrow(reason);
    expect(readdirSync(host.dest)).not.toContain("current");
    expect((await host.deploy(dir, { force: true })).hosts[0]).toMatchObject({ switched: true, verified: false });
    expect(await host.answer("/fish/page")).toBe(500);
    expect(hasDrifted((await status(host.options.destinations, { timeout: 60 })).hosts[0])).toBe(true);
  });

  it.for([
    ["the override FileInfo", { more: "<Directory WWW>\nAllowOverride Indexes\n</Directory>" }],
    ["mod_rewrite", { modules: [...MODULES.filter((name) => name !== "rewrite"), "expires"] }],
    ["mod_expires", { modules: MODULES }],
    ["any override", { more: "<Directory WWW>\nAllowOverride None\n</Directory>" }],
  ])("does not stay live on a host without %s", async ([, lacking]) => {
    const host = await startHost(lacking);
    await expect(host.deploy(repository())).rejects.toThrow("returned to no release");
    expect(readdirSync(host.dest)).not.toContain("current");
  });

  it("comes from git's objects in a sync", async () => {
    const host = await startHost();
    const from = repository({ "ids/fish/style.css": "p {}\n" });
    await git(from, ["init", "--quiet"]);
    await git(from, ["add", "."]);
    await git(from, ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "Start"]);
    const checksOn = async () => [{ name: "purls", state: "passed" }];
    const outcome = await sync({
      ...optionsFor([host.dest], host.options),
      from,
      cache: tempFolder(),
      required: [],
      checksOn,
    });
    expect(outcome.hosts[0].verified).toBe(true);
    expect(readFileSync(`${host.dest}/current/www/fish/style.css`, "utf8")).toBe("p {}\n");
  });

  it.skipIf(lacks("openssh-server"))("is made by the Action over SSH, which tells the pull request", async () => {
    const [fleet, { repo }] = await Promise.all([fleetOf(1), deployableRepo(FILES)]);
    const [machine] = fleet.hosts;
    const host = await startHost({ dest: machine.dest });
    machine.configure({ url: host.url });
    expect((await runDeployAction(repo, deployInputs(fleet))).outputs.deployed).toBe("true");
    const pull = repo.openPull({ author: "fish-owner", files: { "ids/fish/.htaccess": rule("two") } });
    pull.merge();
    await runDeployAction(repo, deployInputs(fleet));
    expect(pull.comments[0].body).toMatch(/PURLs are live.*and verified there.*\/fish\/page/s);
    expect(await host.answer("/fish/page")).toBe("https://example.org/two");
  });
});
