import type { Service } from "../../formats/format.ts";
import type { Registry } from "../../formats/registry.ts";
import { historyOf } from "../../owners/history.ts";
import { suggestionsAsText } from "../../owners/report.ts";
import { suggestOwners } from "../../owners/suggest.ts";
import { writeOwners } from "../../owners/write-owners.ts";
import { lookUpRegistry, registryFile } from "../../sources/registry.ts";
import { folderService } from "../../sources/settings-file.ts";
import { versionedJson } from "../../text/json.ts";
import { folderName, visible } from "../../text/quote.ts";
import { type Define, dirArgument, examples, formatOption, registryOption, settingsOption } from "../options.ts";

interface Options {
  readonly settings?: string;
  readonly registry?: string;
  readonly write?: boolean;
  readonly pin: boolean;
  readonly format: "text" | "json";
}

export const define: Define = (command) => {
  const help = examples("owners suggest --registry ontologies.yml", "owners suggest --write");
  command
    .description("Work with the owners of projects.")
    .addHelpText("after", help)
    .command("suggest")
    .description("Propose owners for each project from a registry and git history, with the evidence for each.")
    .addArgument(dirArgument())
    .addOption(settingsOption())
    .addOption(registryOption())
    .option("--write", "add the proposed owners to the project files")
    .option("--no-pin", "write a login without its numeric id, even where that is known")
    .addOption(formatOption("text", "json"))
    .addHelpText("after", help)
    .action(suggest);
};

async function suggest(dir: string, options: Options): Promise<void> {
  const repository = folderService(dir, options.settings);
  if (repository.readings.size === 0)
    throw new Error(`There is no project file or .htaccess file in ${folderName(dir)}.`);
  const registry = options.registry ? await registryFile(options.registry) : await namedRegistry(repository);
  const { commits, gap } = await historyOf(dir, repository);
  if (gap) console.error(gap);
  const projects = suggestOwners(repository, commits, registry);
  const { written, refused } = options.write
    ? await writeOwners(dir, repository, projects, options.pin)
    : { written: [], refused: [] };
  console.log(options.format === "json" ? versionedJson({ projects, written }) : suggestionsAsText(projects, written));

  const unread = repository.faults.filter(({ file }) => !repository.readings.get(file)?.namespace);
  const problems = [
    ...unread.map(({ file, line, message }) => `${file}:${line}: ${message}`),
    ...refused.map((file) => `${file}: Owners cannot be added without changing other lines. Add them by hand.`),
  ];
  for (const problem of problems) console.error(visible(problem));
  if (problems.length > 0) process.exitCode = 1;
}

async function namedRegistry({ settings, tree }: Service): Promise<Registry | undefined> {
  const registry = await lookUpRegistry(settings, tree);
  if (registry === undefined || "value" in registry) return registry?.value;
  throw new Error(
    `The registry that the settings name cannot be read: ${registry.unreadable}. Give one with --registry.`,
  );
}
