import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { isInstalled } from "../../scripts/system-packages.mjs";

export const projectRoot = resolve(import.meta.dirname, "../..");

/** The folder with OBO's real data, or "" where there is none. */
export const corpus = process.env.PURL_CORPUS ? resolve(process.env.PURL_CORPUS) : "";

/**
 * For `describe.skipIf(lacks("corpus", "apache2"))`: takes "corpus" and the Debian packages of
 * scripts/system-packages.mjs. Says what is missing, and fails where nothing may be skipped.
 */
export function lacks(...needs) {
  const missing = needs.filter((need) => (need === "corpus" ? !existsSync(`${corpus}/repo`) : !isInstalled(need)));
  if (missing.length === 0) return false;
  const names = missing.map((need) => (need === "corpus" ? "the corpus (set PURL_CORPUS)" : need)).join(", ");
  if (process.env.PURL_NO_SKIP) throw new Error(`This suite needs ${names}, and may not be skipped.`);
  console.warn(`Skipping a suite that needs ${names}.`);
  return true;
}
