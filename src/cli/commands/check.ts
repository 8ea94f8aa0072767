import { Option } from "commander";
import { visible } from "../../config/problem.ts";
import { renderJson } from "../../report/json.ts";
import { renderMarkdown } from "../../report/markdown.ts";
import { renderSarif } from "../../report/sarif.ts";
import { renderText } from "../../report/text.ts";
import type { People } from "../../review/ownership/people.ts";
import type { Review } from "../../review/review.ts";
import { questionsFor, reviewServices, withAdvice } from "../../review/review-change.ts";
import { isEmpty, loadService, type Service } from "../../routing/service.ts";
import { formerFiles, type LocalChange, localChange } from "../../sources/change.ts";
import { lookUpRegistry, registryFile } from "../../sources/registry.ts";
import { allowPrivateOption, dirArgument, examples, formatOption, registryOption, wholeNumber } from "../options.ts";
import type { Define } from "../program.ts";

const RENDERERS = { text: renderText, markdown: renderMarkdown, json: renderJson, sarif: renderSarif };
/** One fix can bring the next fault to light, as when a file parses for the first time. */
const FIX_ROUNDS = 10;

interface Options {
  readonly base?: string;
  readonly head?: string;
  readonly author?: string;
  readonly authorId?: number;
  readonly registry?: string;
  readonly all?: boolean;
  readonly fix?: boolean;
  readonly online?: boolean;
  readonly allowPrivate?: boolean;
  readonly format: keyof typeof RENDERERS;
}

export const define: Define = (command) => {
  command
    .description("Review a PURL repository, or a change to it. Exits 1 if the change introduces an error.")
    .addArgument(dirArgument())
    .option("--base <REV|FOLDER>", "what the change is made to; without it, every finding counts as introduced")
    .option("--head <REV>", "read the change from git, merged into the base, and not from the files in DIR")
    .option("--author <LOGIN>", "who made the change; without it, ownership is not judged")
    .option("--author-id <N>", "the author's numeric id, for owners who are pinned to one", wholeNumber(1))
    .addOption(registryOption())
    .option("--all", "with a base, also judge the files that did not change")
    .addOption(new Option("--fix", "first apply the certain fixes of introduced findings").conflicts("head"))
    .option("--online", "also ask the targets that the change adds; needs --base")
    .addOption(allowPrivateOption())
    .addOption(formatOption("text", "markdown", "json", "sarif"))
    .addHelpText("after", examples("check", "check --base origin/main --author abc-owner", "check --fix"))
    .action(check);
};

async function check(dir: string, options: Options): Promise<void> {
  if (options.online && options.base === undefined) {
    throw new Error(
      "--online asks only the targets that a change adds, so it needs --base. To ask them all, use monitor.",
    );
  }
  if (options.fix) await fix(dir, options);
  const { review, base, head } = await reviewOf(dir, options);
  const advice =
    options.online && base
      ? await (await import("../../monitor/advise.ts")).adviseOnline(base, head, { allowPrivate: options.allowPrivate })
      : [];
  process.stdout.write(RENDERERS[options.format](withAdvice(review, advice)));
  process.exitCode = review.verdict === "blocked" ? 1 : 0;
}

async function reviewOf(dir: string, options: Options): Promise<{ review: Review; base?: Service; head: Service }> {
  const change = await localChange(dir, options.base, options.head);
  const base = change.base && loadService(change.base);
  const head = loadService(change.head, base);
  const people = options.author === undefined ? undefined : await peopleOf(dir, options.author, change, base, options);
  const review = reviewServices({ base, head, people, all: options.all });
  if (!base && isEmpty(head) && review.findings.length === 0) {
    throw new Error(
      `${dir} has no project file in ${head.settings.configFolder}/. Is it the root of a PURL repository?`,
    );
  }
  return { review, base, head };
}

async function peopleOf(
  dir: string,
  login: string,
  change: LocalChange,
  base: Service | undefined,
  options: Options,
): Promise<People> {
  const newFiles = base ? questionsFor(base, change.head).newFiles : [];
  return {
    author: { login: login.replace(/^@/, ""), id: options.authorId },
    registry:
      options.registry === undefined
        ? base && (await lookUpRegistry(base.settings, base.tree))
        : { value: await registryFile(options.registry) },
    formerFiles: change.baseCommit === undefined ? undefined : await formerFiles(dir, change.baseCommit, newFiles),
  };
}

async function fix(dir: string, options: Options): Promise<void> {
  const { fixFiles } = await import("../../sources/fix-files.ts");
  for (let round = 0; round < FIX_ROUNDS; round++) {
    const { review, head } = await reviewOf(dir, { ...options, author: undefined });
    const fixed = fixFiles(
      dir,
      head.tree,
      review.findings.filter((finding) => finding.introduced),
    );
    if (fixed.length === 0) return;
    for (const { file, line, fix } of fixed) console.error(visible(`Fixed ${file}:${line}: ${fix?.description}`));
  }
}
