import { chmodSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Figure, Suite } from "./suite.ts";

const suites = readdirSync(join(import.meta.dirname, "suites")).map((file) => file.replace(/\.ts$/, ""));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : suites;
const corpus = process.env.PURL_CORPUS;
if (!corpus || chosen.some((name) => !suites.includes(name))) {
  console.error(`Usage: PURL_CORPUS=FOLDER npm run bench -- [${suites.join(" ")}]`);
  process.exit(2);
}
const dist = resolve(process.env.PURL_DIST ?? join(import.meta.dirname, "../dist"));

console.log(`Node ${process.versions.node}, ${cpus().length} cores (${cpus()[0]?.model})`);
for (const name of chosen) {
  const scratch = mkdtempSync(join(tmpdir(), "purl-bench-"));
  chmodSync(scratch, 0o755);
  try {
    const { run } = (await import(`./suites/${name}.ts`)) as { run: Suite };
    console.log(`\n${name}`);
    for (const figure of await run({ corpus: resolve(corpus), dist, scratch })) console.log(line(figure));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function line({ name, value, goal, met }: Figure): string {
  return `  ${name}: ${value}${goal === undefined ? "" : `  [goal ${goal}: ${met ? "met" : "MISSED"}]`}`;
}
