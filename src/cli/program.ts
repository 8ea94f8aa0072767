import { Command } from "commander";
import { version } from "../../package.json";
import { optimiseHttpParserLater } from "../http/parser-tuning.ts";
import type { Define } from "./options.ts";

interface CommandEntry {
  readonly summary: string;
  load(): Promise<{ define: Define }>;
}

// Only the command that was asked for is loaded, so a review does not pay for the app or the site.
const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  check: { summary: "review a repository, or a change to it", load: () => import("./commands/check.ts") },
  resolve: { summary: "say where PURLs go, and which line decides", load: () => import("./commands/resolve.ts") },
  find: { summary: "say which PURLs lead to a URL", load: () => import("./commands/find.ts") },
  init: { summary: "start a PURL repository", load: () => import("./commands/init.ts") },
  new: { summary: "add a namespace from a template", load: () => import("./commands/new.ts") },
  release: { summary: "add a release to a project", load: () => import("./commands/release.ts") },
  import: { summary: "convert .htaccess files or a purl.org export", load: () => import("./commands/import.ts") },
  compare: { summary: "ask two servers the same PURLs", load: () => import("./commands/compare.ts") },
  owners: { summary: "propose owners from a registry and git history", load: () => import("./commands/owners.ts") },
  build: { summary: "write the Apache configuration", load: () => import("./commands/build.ts") },
  serve: { summary: "serve the repository from a private Apache", load: () => import("./commands/serve.ts") },
  test: { summary: "run every test against real Apache", load: () => import("./commands/test.ts") },
  deploy: { summary: "release the repository to Apache hosts", load: () => import("./commands/deploy.ts") },
  rollback: { summary: "return hosts to an earlier release", load: () => import("./commands/rollback.ts") },
  status: { summary: "say what is live on each host", load: () => import("./commands/status.ts") },
  sync: { summary: "fetch a branch and deploy it if its checks passed", load: () => import("./commands/sync.ts") },
  monitor: { summary: "find out whether the targets still answer", load: () => import("./commands/monitor.ts") },
  site: { summary: "write the static site for contributors", load: () => import("./commands/site.ts") },
  doctor: { summary: "check how a repository is set up on GitHub", load: () => import("./commands/doctor.ts") },
  app: { summary: "run the GitHub App", load: () => import("./commands/app.ts") },
};

export async function programFor(args: readonly string[]): Promise<Command> {
  const program = new Command("purl-steward")
    .description("Review, test and deploy a repository of permanent URLs.")
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError("Add --help to see the options.")
    .addHelpText("after", "\nExample:\n  purl-steward check --base origin/main")
    .addHelpText("after", "\nExit status: 0 fine, 1 the input has a fault, 2 the command could not run.");
  const asked = args[0] === "help" ? args[1] : args[0];
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (name === asked) (await load()).define(command);
  }
  // A changed flag would spoil the code cache of `check`, and slow the start of each of the app's threads.
  if (asked !== "check" && asked !== "app") optimiseHttpParserLater();
  return program;
}
