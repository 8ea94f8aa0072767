// `npm test`: installs what is missing, then runs every suite against fresh bundles. Arguments go to vitest.
// Plain JavaScript, since it runs before any npm package is installed.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdtempSync, rmSync, statfsSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLIENT_PACKAGES, isInstalled, PLAYBOOK_PACKAGES, SYSTEM_PACKAGES } from "./system-packages.mjs";

const root = join(import.meta.dirname, "..");
process.chdir(root);
const slow = process.argv.includes("vitest.slow.config.ts");
const unit = process.argv.includes("--project=unit");
const slowPackages = process.argv.includes("test/clients") ? CLIENT_PACKAGES : PLAYBOOK_PACKAGES;
const packages = unit ? {} : { ...SYSTEM_PACKAGES, ...(slow && slowPackages) };
const MEMORY_FOLDER = "/dev/shm";
const MIN_FREE_BYTES = 2 * 1024 ** 3;

/** @type {(command: string[], env?: NodeJS.ProcessEnv, quiet?: boolean) => boolean} */
function run([program, ...args], env = {}, quiet = false) {
  return (
    spawnSync(program, args, { stdio: quiet ? "ignore" : "inherit", env: { ...process.env, ...env } }).status === 0
  );
}

/** @type {() => boolean} */
function installNpmPackages() {
  const installed = statSync("node_modules/.package-lock.json", { throwIfNoEntry: false });
  return (installed && installed.mtimeMs >= statSync("package-lock.json").mtimeMs) || run(["npm", "ci"]);
}

/** @type {() => string[]} */
function missingPackages() {
  return Object.keys(packages).filter((name) => !isInstalled(name));
}

/** Only where that needs no password, and PURL_NO_INSTALL does not forbid it. @type {(names: string[]) => void} */
function installSystemPackages(names) {
  if (names.length === 0 || process.env.PURL_NO_INSTALL || !isInstalled("apt-get")) return;
  const sudo = process.getuid?.() === 0 ? [] : ["sudo", "-n"];
  if (sudo.length > 0 && !run([...sudo, "true"], {}, true)) return;
  const apt = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"];
  run([...apt, "update"]);
  run([...apt, "install", "-y", "--no-install-recommends", ...names]);
}

/** @type {() => string[]} */
function skipped() {
  const missing = missingPackages();
  const lines = missing.map((name) => `Without ${name}, these are skipped: ${packages[name].suites}.`);
  if (missing.length > 0) lines.push(`To add them: sudo apt-get install ${missing.join(" ")}`);
  if (!existsSync(join(process.env.PURL_CORPUS ?? "/nonexistent", "repo"))) {
    lines.push(
      "Without PURL_CORPUS, the suites on OBO's real data are skipped. docs/contributing.md says what it holds.",
    );
  }
  return lines;
}

/**
 * A new folder for the tests' temporary files. It is in memory where there is room and scripts may run from there,
 * because git and every deploy wait for the disk. The slow suites keep whole systems in it, so they use the disk.
 * @type {() => string}
 */
function scratchFolder() {
  const space = !slow && existsSync(MEMORY_FOLDER) && statfsSync(MEMORY_FOLDER);
  if (space && space.bavail * space.bsize >= MIN_FREE_BYTES && run(["test", "-w", MEMORY_FOLDER])) {
    const folder = mkdtempSync(join(MEMORY_FOLDER, "purl-"));
    writeFileSync(join(folder, "probe"), "#!/bin/sh\n", { mode: 0o755 });
    if (run([join(folder, "probe")], {}, true)) return folder;
    rmSync(folder, { recursive: true });
  }
  return mkdtempSync(join(tmpdir(), "purl-"));
}

/** @type {() => boolean} */
function test() {
  // Ctrl-C ends the child, and this process lives on to remove its folders.
  process.on("SIGINT", () => {});
  const scratch = scratchFolder();
  // Laid out as the package is, and away from node_modules, so that a bundle cannot lean on them.
  const stage = mkdtempSync(join(tmpdir(), "purl-package-"));
  try {
    chmodSync(stage, 0o755);
    chmodSync(scratch, 0o1777);
    for (const name of ["schema", "workflows"]) symlinkSync(join(root, name), join(stage, name));
    const dist = join(stage, "dist");
    if (!run(["npm", "run", "--silent", "bundle", "--", "--out", dist])) return false;
    // The tests start hundreds of processes that stay on loopback, and each would load the extra certificates.
    const env = { PURL_DIST: dist, PURL_SCRATCH: scratch, TMPDIR: scratch, NODE_EXTRA_CA_CERTS: undefined };
    return run(["npx", "vitest", "run", ...process.argv.slice(2)], env);
  } finally {
    for (const folder of [stage, scratch]) rmSync(folder, { recursive: true, force: true });
  }
}

if (!installNpmPackages()) process.exit(2);
installSystemPackages(missingPackages());
const notes = skipped();
if (notes.length > 0 && process.env.PURL_NO_SKIP) {
  console.error([...notes, "PURL_NO_SKIP is set, so this is a failure."].join("\n"));
  process.exit(2);
}
const passed = test();
for (const note of notes) console.warn(note);
process.exit(passed ? 0 : 1);
