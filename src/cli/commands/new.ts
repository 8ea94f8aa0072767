import { join } from "node:path";
import { InputError } from "../../errors.ts";
import type { Service } from "../../formats/format.ts";
import { pathsInHistory } from "../../formats/htaccess/layout.ts";
import { isEmpty, loadService } from "../../formats/load-service.ts";
import { idOf } from "../../formats/yaml/layout.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { withFile } from "../../model/tree.ts";
import { reviewServices } from "../../review/review-change.ts";
import { folderFiles } from "../../scaffold/folder-template.ts";
import { type NewProject, projectTemplate, SCHEMA_FOLDER, schemaHint } from "../../scaffold/project-template.ts";
import { refusal } from "../../scaffold/refusal.ts";
import type { Files } from "../../scaffold/repository-files.ts";
import { writeNew } from "../../scaffold/write-new.ts";
import { deletedAmong } from "../../sources/deleted-files.ts";
import { git, isShallow } from "../../sources/git.ts";
import { folderService } from "../../sources/settings-file.ts";
import { folderName, quoteValue } from "../../text/quote.ts";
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
    .description("Write the files of a new namespace, unless its name is taken or retired in any case.")
    .argument("<ID>", "the IDSPACE or the folder's name, or PARENT/NAME for a sub-path")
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
  const { settings, format } = service;
  const file = format.fileOf(settings, idOf(settings, idspace));
  const reason = refusal(service, idspace, await wasDeleted(repo, pathsInHistory(settings, file)));
  if (reason) throw new InputError(reason);

  const project = { idspace, owners, target, homepage };
  const files = settings.handWritten ? handWrittenFiles(service, project) : projectFile(service, file, project);
  const tree = Object.entries(files).reduce((tree, [path, text]) => withFile(tree, path, text), service.tree);
  const { findings } = reviewServices({ base: service, head: loadService(tree, service) });
  const introduced = findings.filter((finding) => finding.introduced);
  const error = introduced.find(({ severity }) => severity === "error");
  if (error) throw new InputError(`${error.message} Nothing was written.`);

  for (const path of writeNew(repo, files)) console.log(join(repo, path));
  for (const { severity, message } of introduced) if (severity === "warning") console.error(`Warning: ${message}`);
}

function projectFile({ settings, tree }: Service, file: string, project: NewProject): Files {
  const hint = tree.has(`${SCHEMA_FOLDER}/project.schema.json`) ? `${schemaHint(file, "project")}\n` : "";
  return { [file]: hint + projectTemplate(settings, project) };
}

function handWrittenFiles({ settings }: Service, project: NewProject): Files {
  const urls = [project.target, project.homepage].filter((url) => url !== undefined);
  if (urls.length === 0) throw new InputError("Say where its PURLs lead, with --replacement or --homepage.");
  // Anything else would become a path on the server, or further words of the directive.
  const odd = urls.find((url) => !/^(?:https?|ftp):\/\/[^\s"<>\\]+$/.test(url));
  if (odd === undefined) return folderFiles(settings, project);
  throw new InputError(
    `${quoteValue(odd)} is not a whole URL. Start it with https://, and write a space as %20. Nothing was written.`,
  );
}

function openRepository(dir: string, options: Options): Service {
  const service = folderService(dir, options.settings);
  const fault = service.faults.find(({ file }) => file === SETTINGS_FILE);
  if (fault) throw new InputError(`${fault.file}:${fault.line} ${fault.message}`);
  if (!isEmpty(service)) return service;
  throw new Error(
    `There is no PURL repository in ${folderName(dir)}. Name one with --repo, or start one with \`init\`.`,
  );
}

async function wasDeleted(dir: string, files: readonly string[]): Promise<boolean> {
  const head = await git(dir, ["rev-parse", "--verify", "--quiet", "HEAD"]).catch(() => undefined);
  if (head === undefined) return false;
  const shallow = await isShallow(dir);
  if (shallow) console.error("This clone is shallow, so a name that was given up long ago may be missed.");
  return (await deletedAmong(dir, head, files, shallow)).size > 0;
}
