import { Option } from "commander";
import { renderJson } from "../../report/json.ts";
import { renderMarkdown } from "../../report/markdown.ts";
import { renderSarif } from "../../report/sarif.ts";
import { renderText } from "../../report/text.ts";
import { type LocalChange, localChange } from "../../sources/change.ts";
import { withSettings } from "../../sources/settings-file.ts";
import { changeIn, selectionOf } from "../check-selection.ts";
import { fixChange, localReview, type ReviewOptions } from "../local-review.ts";
import {
  allowPrivateOption,
  type Define,
  examples,
  formatOption,
  registryOption,
  settingsOption,
  wholeNumber,
} from "../options.ts";
import { paintFor, withProgress } from "../terminal.ts";

const RENDERERS = { markdown: renderMarkdown, json: renderJson, sarif: renderSarif };
/**
 * One fix can bring the next fault to light, as when a file parses for the first time. Entries that move above the same
 * one take a round each.
 */
const FIX_ROUNDS = 50;

interface Options extends ReviewOptions {
  readonly settings?: string;
  readonly base?: string;
  readonly head?: string;
  readonly fix?: boolean;
  readonly format: "text" | keyof typeof RENDERERS;
  readonly notices?: boolean;
}

export const define: Define = (command) => {
  command
    .description("Review a PURL repository, or a change to it. Exits 1 if the change introduces an error.")
    .argument("[PATH...]", "the repository's root, or files and folders in it (default: the current repository)")
    .addOption(settingsOption())
    .option("--base <REV|FOLDER>", "what the change is made to; without it, every finding counts as introduced")
    .option("--head <REV>", "read the change from git, merged into the base, and not from the working files")
    .option("--author <LOGIN>", "who made the change; without it, ownership is not judged")
    .option("--author-id <N>", "the author's numeric id, for owners who are pinned to one", wholeNumber(1))
    .addOption(registryOption())
    .option("--state <FILE>", "the monitor's state, to say who depends on the PURLs that the change affects")
    .option("--all", "with a base, also judge the files that did not change")
    .option("--notices", "list every finding, even the notices of a whole repository, which are otherwise only counted")
    .addOption(new Option("--fix", "first apply the certain fixes of introduced findings").conflicts("head"))
    .option("--online", "also ask the targets that the change adds; needs --base")
    .addOption(allowPrivateOption())
    .addOption(formatOption("text", "markdown", "json", "sarif"))
    .addHelpText(
      "after",
      examples("check", "check config/abc.yml", "check --base origin/main --author abc-owner", "check --fix"),
    )
    .action(check);
};

async function check(args: readonly string[], options: Options): Promise<void> {
  if (options.online && options.base === undefined) {
    throw new Error(
      "--online asks only the targets that a change adds, so it needs --base. To ask them all, use monitor.",
    );
  }
  const { dir, paths } = selectionOf(args, options.base);
  const read = async (): Promise<LocalChange & Pick<ReviewOptions, "named">> => {
    const { base, head, ...history } = await localChange(dir, options.base, options.head);
    const change = { base: base && withSettings(base, options.settings), head: withSettings(head, options.settings) };
    return { ...history, ...changeIn(change, paths) };
  };
  for (let round = 0; options.fix && round < FIX_ROUNDS; round++) {
    const change = await read();
    if (!(await fixChange(dir, change, change.named))) break;
  }
  const change = await read();
  const review = await withProgress((onProgress) =>
    localReview(dir, change, { ...options, named: change.named, onProgress }),
  );
  const isWhole = change.base ? options.all : !paths;
  const folds = options.notices ? {} : { foldNotices: isWhole, foldOlder: !isWhole };
  const style = { paint: paintFor(process.stdout), totals: isWhole, ...folds, paths };
  process.stdout.write(options.format === "text" ? renderText(review, style) : RENDERERS[options.format](review));
  process.exitCode = review.verdict === "blocked" ? 1 : 0;
}
