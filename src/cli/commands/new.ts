import { join } from "node:path";
import { InputError } from "../../errors.ts";
import type { Service } from "../../formats/format.ts";
import { isEmpty, loadService } from "../../formats/load-service.ts";
import { fileOf, idOf } from "../../formats/yaml/layout.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { withFile } from "../../model/tree.ts";
import { reviewServices } from "../../review/review-change.ts";
import { projectTemplate, SCHEMA_FOLDER, schemaHint } from "../../scaffold/project-template.ts";
import { refusal } from "../../scaffold/refusal.ts";
import { writeNew } from "../../scaffold/write-new.ts";
import { git, isShallow } from "../../sources/git.ts";
import { formerFiles } from "../../sources/history.ts";
import { folderService } from "../../sources/settings-file.ts";
import { folderName } from "../../text/quote.ts";
import { loginsOption } from "../community-options.ts";
import { type Define, examples, repoOption, settingsOption } from "../options.ts";

interface Options {
  readonly settings?: string;
  readonly repo: string;
  readonly owner?: readonly string[];
  readonly replacement?: string;
  readonly homepage?: string;
}

export const define: Define = (command) => {
  command
    .description("Write the file of a new namespace, unless its name is taken or retired in any case.")
    .argument("<ID>", "the IDSPACE, or PARENT/NAME for a sub-path")
    .addOption(repoOption())
    .addOption(settingsOption())
    .addOption(loginsOption("--owner <LOGIN>", "a GitHub login or org/team that may change the file"))
    .option("--replacement <URL>", "where its PURLs lead, or its main product where the settings expect one")
    .option("--homepage <URL>", "where its base path leads")
    .addHelpText("after", examples("new soil --owner your-login --replacement https://example.org/soil/"))
    .action(addNamespace);
};

async function addNamespace(idspace: string, options: Options): Promise<void> {
  const { repo, owner: owners, replacement: target, homepage } = options;
  const service = openRepository(repo, options);
  const { settings, tree } = service;
  const file = fileOf(settings, idOf(settings, idspace));
  const reason = refusal(service, idspace, await wasDeleted(repo, file));
  if (reason) throw new InputError(reason);

  const hint = tree.has(`${SCHEMA_FOLDER}/project.schema.json`) ? `${schemaHint(file, "project")}\n` : "";
  const text = hint + projectTemplate(settings, { idspace, owners, target, homepage });
  const { findings } = reviewServices({ base: service, head: loadService(withFile(tree, file, text), service) });
  const error = findings.find(({ introduced, severity }) => introduced && severity === "error");
  if (error) throw new InputError(`${error.message} Nothing was written.`);

  writeNew(repo, { [file]: text });
  console.log(join(repo, file));
}

function openRepository(dir: string, options: Options): Service {
  const service = folderService(dir, options.settings);
  const fault = service.faults.find(({ file }) => file === SETTINGS_FILE);
  if (fault) throw new InputError(`${fault.file}:${fault.line} ${fault.message}`);
  if (service.settings.handWritten) {
    const file = service.format.fileOf(service.settings, "NAME");
    throw new Error(`This repository holds hand-written files, so there is no project file to add. Write ${file}.`);
  }
  if (!isEmpty(service)) return service;
  throw new Error(
    `There is no PURL repository in ${folderName(dir)}. Name one with --repo, or start one with \`init\`.`,
  );
}

async function wasDeleted(dir: string, file: string): Promise<boolean> {
  const head = await git(dir, ["rev-parse", "--verify", "--quiet", "HEAD"]).catch(() => undefined);
  if (head === undefined) return false;
  if (await isShallow(dir)) {
    console.error("This clone is shallow, so a name that was given up long ago may be missed.");
  }
  return (await formerFiles(dir, head, [file])).size > 0;
}
