import { join } from "node:path";
import { Option } from "commander";
import writeFileAtomic from "write-file-atomic";
import { InputError } from "../../errors.ts";
import type { Service } from "../../formats/format.ts";
import { loadService, requireRepository } from "../../formats/load-service.ts";
import { mainProductOf } from "../../formats/yaml/layout.ts";
import { type Project, projectsOf } from "../../formats/yaml/project.ts";
import { withFile } from "../../model/tree.ts";
import { reviewServices } from "../../review/review-change.ts";
import { addRelease } from "../../scaffold/release/add-release.ts";
import {
  addsNothing,
  mainEntryOf,
  planRelease,
  type ReleasePlan,
  whyNotCurrent,
  whyNothing,
} from "../../scaffold/release/plan-release.ts";
import { editableFile } from "../../sources/editable-file.ts";
import { folderService } from "../../sources/settings-file.ts";
import { versionedJson } from "../../text/json.ts";
import { quoteValue, visible } from "../../text/quote.ts";
import { type Define, examples, formatOption, repoOption, settingsOption } from "../options.ts";

interface Options {
  readonly repo: string;
  readonly settings?: string;
  readonly url?: readonly string[];
  readonly without?: readonly string[];
  readonly current?: boolean;
  readonly dryRun?: boolean;
  readonly format: "text" | "json";
}

/** A PURL that is added, moved, or left on another release. */
interface Redirect {
  readonly purl: string;
  readonly target: string;
}

export const define: Define = (command) => {
  const repeated = (flags: string, description: string): Option =>
    new Option(flags, `${description}; may be repeated`).argParser((value, earlier: string[] = []) => [
      ...earlier,
      value,
    ]);
  command
    .description(
      "Add a release to a project's file, modelled on its latest, and move the PURLs of the current version.",
    )
    .argument("<ID>", "the project")
    .argument("<VERSION>", "the release's date, as 2025-01-31, or its number")
    .addOption(repoOption())
    .addOption(settingsOption())
    .addOption(
      repeated("--url <[FILE=]URL>", "where the main file is, or the named one, if not as in the last release"),
    )
    .addOption(repeated("--without <FILE>", "a file of the last release that this one lacks"))
    .option("--current", "make it the current version, even if the main product follows a branch")
    .option("--no-current", "leave the current version as it is")
    .option("--dry-run", "say what would change, and write nothing")
    .addOption(formatOption("text", "json"))
    .addHelpText("after", examples("release abc 2025-01-31", "release abc 1.2.0 --url https://example.org/7/abc.owl"))
    .action(release);
};

function release(id: string, version: string, options: Options): void {
  const { repo, current } = options;
  const service = requireRepository(folderService(repo, options.settings), repo);
  const project = projectNamed(service, id);
  const urls = urlsOf(planRelease(service, project, { version }), mainProductOf(service.settings, project.id), options);
  const plan = planRelease(service, project, { version, urls, current });
  const older = whyNotCurrent(plan);
  if (older && current) throw new InputError(`${older} Leave out --current.`);
  const unknown = plan.entries.filter(({ state }) => state === "unknown").map(({ path }) => quoteValue(path));
  if (unknown.length > 0) {
    throw new InputError(
      `Nothing in ${project.file} says where ${unknown.join(", ")} should lead. Use --url, or --without. Nothing was written.`,
    );
  }
  if (!addsNothing(plan)) save(service, project, addRelease(service, project, plan), options);
  print(project, plan, options);
}

function projectNamed(service: Service, id: string): Project {
  if (service.format.name !== "yaml") {
    throw new Error("release edits project files, and this repository holds hand-written .htaccess files.");
  }
  const project = projectsOf(service).find((each) => each.id.toLowerCase() === id.toLowerCase());
  if (project) return project;
  const fault = service.faults.find(({ file }) => file === service.format.fileOf(service.settings, id.toLowerCase()));
  throw new InputError(
    fault
      ? `${fault.file}:${fault.line} ${fault.message}`
      : `There is no project ${quoteValue(id)} in ${service.settings.configFolder}/.`,
  );
}

/** The options name a file by the end of its path, which stays the same from one release to the next. */
function urlsOf(plan: ReleasePlan, main: string | undefined, options: Options): Record<string, string> {
  const { entries, takenAt } = plan;
  if (takenAt !== undefined && !options.url) return {};
  if (takenAt !== undefined) {
    throw new InputError(`Release ${plan.version} is already on line ${takenAt}, and --url does not change it.`);
  }
  const pathOf = (name: string | undefined): string => {
    const named = entries.filter(({ path }) => path === name || path.endsWith(`/${name}`));
    const [entry] =
      name === undefined
        ? [mainEntryOf(entries, main) ?? entries[0]]
        : named.toSorted((a, b) => a.path.length - b.path.length);
    if (entry) return entry.path;
    const paths = entries.map(({ path }) => quoteValue(path)).join(", ");
    throw new InputError(`The release has no ${quoteValue(name ?? "")}. It has ${paths}.`);
  };
  const given = (options.url ?? []).map((text) => {
    const [, name, url = ""] = /^(?:([^:=]+)=)?(.*)$/s.exec(text) ?? [];
    if (url.trim() === "") throw new InputError("--url is empty. To leave a file out, use --without.");
    return [pathOf(name), url];
  });
  return Object.fromEntries([...given, ...(options.without ?? []).map((name) => [pathOf(name), ""])]);
}

/** Writes the file as it was saved before, unless the review would block it. */
function save(base: Service, { file }: Project, text: string, { repo, dryRun }: Options): void {
  const { findings } = reviewServices({ base, head: loadService(withFile(base.tree, file, text), base) });
  const introduced = findings.filter((finding) => finding.introduced && finding.severity !== "notice");
  const error = introduced.find(({ severity }) => severity === "error");
  if (error) throw new InputError(`${error.message} Nothing was written.`);
  for (const { line, message } of introduced) console.error(visible(`${file}:${line} warning: ${message}`));
  const saved = editableFile(file, base.tree.get(file)?.bytes)?.save(text);
  if (!dryRun && saved) writeFileAtomic.sync(join(repo, file), Buffer.from(saved));
}

function print({ file, base }: Project, plan: ReleasePlan, { format, dryRun }: Options): void {
  const changed = !addsNothing(plan);
  const added = plan.entries.flatMap(({ state, path, target }) =>
    state === "new" ? { purl: base + path, target } : [],
  );
  const moved = (plan.current ? plan.moves : []).map(({ purl, to }) => ({ purl, target: to }));
  const left = [...(plan.current ? [] : plan.moves), ...plan.staying].map(({ purl, from }) => ({ purl, target: from }));
  if (format === "json") {
    console.log(versionedJson({ file, release: plan.version, changed, added, moved, left }));
    return;
  }
  const list = (word: string, redirects: readonly Redirect[]): string[] =>
    redirects.map(({ purl, target }) => `  ${word.padEnd(5)}  ${purl}  ${target}`);
  const lines = changed
    ? [
        `${dryRun ? "Would add" : "Added"} release ${plan.version} to ${file}.`,
        ...list("added", added),
        ...list("moved", moved),
        ...list("left", left),
        whyNotCurrent(plan),
      ]
    : [whyNothing(plan)];
  for (const line of lines) if (line) console.log(visible(line));
}
