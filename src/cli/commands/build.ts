import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import type { BuildTarget } from "../../apache/host-config.ts";
import { withBuildList } from "../../apache/own-files.ts";
import { replaceSite } from "../../apache/replace-site.ts";
import { assertServable, handWrittenSite, servedFolder } from "../../apache/served-files.ts";
import { siteFiles } from "../../apache/site-files.ts";
import { IGNORES_CASE } from "../../apache/write-site.ts";
import { InputError } from "../../errors.ts";
import { FALLBACK_FILE } from "../../formats/yaml/layout.ts";
import type { Settings } from "../../model/settings.ts";
import { describeErrors, unsafeFaults } from "../../review/releasable.ts";
import { folderName } from "../../text/quote.ts";
import { type Define, dirArgument, examples, settingsOption, targetOption } from "../options.ts";

interface Options {
  readonly settings?: string;
  readonly out: string;
  readonly target: BuildTarget;
  readonly force?: boolean;
}

export const define: Define = (command) => {
  command
    .description("Write the Apache configuration. It replaces an earlier build, and leaves all other files alone.")
    .addArgument(dirArgument())
    .addOption(settingsOption())
    .requiredOption("--out <DOCROOT>", "the document root to write")
    .addOption(targetOption())
    .option("--force", "copy hand-written files even if they do more than redirect")
    .addHelpText("after", examples("build --out /var/www/purl", "build --out /var/www/purl --target vhost"))
    .action(build);
};

async function build(dir: string, { out, target, settings, force }: Options): Promise<void> {
  const served = await servedFolder(dir, settings);
  const { service } = served;
  assertServable(served, target, console.error);
  assertApart(service.settings, dir, out);
  const { handWritten } = service.settings;
  const unsafe = handWritten && !force ? unsafeFaults(service) : [];
  if (unsafe.length > 0) {
    throw new InputError(`These files do more than redirect. Mend them, or add --force.\n${describeErrors(unsafe)}`);
  }
  const site = handWritten ? withBuildList(handWrittenSite(service)) : siteFiles(service, target);
  // Node runs a signal handler only after the synchronous write, so having one stops a signal from interrupting it.
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.once(signal, () => process.kill(process.pid, signal));
  if (replaceSite(site, out).ignoresCase) console.error(IGNORES_CASE);
  console.error(
    `Wrote ${target} configuration to ${folderName(out)} (files: ${site.files.size}, links: ${site.links.size}).`,
  );
}

/** The next build must not read this one's output as hand-written rules. */
function assertApart({ handWritten }: Settings, dir: string, out: string): void {
  if (handWritten) {
    const [source, built] = [join(realPath(join(dir, handWritten.documentRoot)), sep), join(realPath(out), sep)];
    if (!built.startsWith(source) && !source.startsWith(built)) return;
    throw new Error(`${out} overlaps the files that are copied, in ${source}. Choose a folder outside them.`);
  }
  if (realPath(out) === realPath(join(dir, dirname(FALLBACK_FILE)))) {
    throw new Error(`${out} is where the repository keeps its own ${FALLBACK_FILE}. Choose another folder.`);
  }
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(realPath(dirname(resolve(path))), basename(path));
}
