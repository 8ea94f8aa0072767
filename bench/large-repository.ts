import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** OBO's repository with each project there `times` times, the copies under other names. */
export function writeLargeRepository(corpus: string, folder: string, times: number): void {
  const config = join(corpus, "repo/config");
  mkdirSync(join(folder, "config"), { recursive: true });
  cpSync(join(corpus, "repo/www/.htaccess"), join(folder, "www/.htaccess"));
  for (const file of readdirSync(config)) {
    const id = file.replace(/\.yml$/, "");
    const text = readFileSync(join(config, file), "utf8");
    writeFileSync(join(folder, "config", file), text);
    for (let copy = 1; copy < times && id !== "obo"; copy++) {
      // Leading letters vary, as real names do, so the copies spread over any index.
      const mark = `${String.fromCharCode(97 + ((id.charCodeAt(0) + copy * 7) % 26))}q${copy}`;
      const name = new RegExp(`(?<![A-Za-z0-9])(?!to: )${id}(?![A-Za-z0-9])`, "gi");
      const renamed = text.replace(name, (found) => (found === id ? mark : mark.toUpperCase()) + found);
      writeFileSync(join(folder, "config", `${mark}${id}.yml`), renamed);
    }
  }
}
