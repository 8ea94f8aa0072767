// A review of files on this machine, where nothing can be asked of GitHub.

import type { KnownPurl } from "../checks/known-purls.ts";
import { requireRepository } from "../formats/load-service.ts";
import { changedPaths } from "../model/tree.ts";
import { askHistories, formerFilesAmong, withHistories } from "../review/ownership/folders.ts";
import type { People } from "../review/ownership/people.ts";
import { readReached } from "../review/reach.ts";
import type { Review } from "../review/review.ts";
import { questionsFor, refusalIfTooLarge, reviewChange, reviewTree, withAdvice } from "../review/review-change.ts";
import type { LocalChange } from "../sources/change.ts";
import { deletedAmong } from "../sources/deleted-files.ts";
import { DEEPEN } from "../sources/git.ts";
import { folderHistory } from "../sources/history.ts";
import { lookUpRegistry, registryFile } from "../sources/registry.ts";
import { visible } from "../text/quote.ts";

type TreeInput = Parameters<typeof reviewTree>[1];
type ReviewedTree = ReturnType<typeof reviewTree>;

export interface ReviewOptions {
  readonly author?: string;
  readonly authorId?: number;
  readonly registry?: string;
  /** The monitor's state file. */
  readonly state?: string;
  readonly all?: boolean;
  readonly online?: boolean;
  readonly allowPrivate?: boolean;
  readonly named?: readonly string[];
  readonly onProgress?: (line: string) => void;
}

export async function localReview(dir: string, change: LocalChange, options: ReviewOptions): Promise<Review> {
  const given = options.registry === undefined ? undefined : { value: registryFile(options.registry) };
  const changedFiles = change.base ? changedPaths(change.base, change.head) : [];
  const author =
    options.author === undefined ? undefined : { login: options.author.replace(/^@/, ""), id: options.authorId };
  const refusal = refusalIfTooLarge(changedFiles, author && { author });
  if (refusal) return refusal;
  // Advice from the network looks at the targets of other projects too.
  const files = options.all || options.online ? undefined : [...changedFiles, ...(options.named ?? [])];
  const reached = change.base && readReached({ base: change.base, head: change.head }, files);
  const base = reached?.base;
  const people: People | undefined = author && {
    author,
    registry: given ?? (base && (await lookUpRegistry(base.settings, base.tree))),
  };
  const known = options.state === undefined ? undefined : await knownPurlsFrom(options.state);
  const { review, head } = await reviewWithHistory(
    dir,
    { ...change, head: reached?.head ?? change.head },
    {
      base,
      omitted: reached?.omitted,
      people,
      known,
      changedFiles,
      all: options.all,
      named: options.named,
      onCheck: (id, started, total) => options.onProgress?.(`Check ${started} of ${total}: ${id}`),
    },
  );
  if (!head) return review;
  if (!base && review.findings.length === 0) requireRepository(head, dir);
  if (!options.online || !base) return review;
  options.onProgress?.("Asking the new targets");
  const { adviseOnline } = await import("../monitor/advise.ts");
  return withAdvice(
    review,
    await adviseOnline(base, head, changedFiles, { allowPrivate: options.allowPrivate, known }),
  );
}

async function knownPurlsFrom(stateFile: string): Promise<KnownPurl[]> {
  const [{ knownPurlsIn }, { readState }] = await Promise.all([
    import("../monitor/health.ts"),
    import("../monitor/state-file.ts"),
  ]);
  return knownPurlsIn(readState(stateFile));
}

/** Walking a long history takes as long as the review, so git does it meanwhile. */
async function reviewWithHistory(
  dir: string,
  { head, baseCommit, shallow }: LocalChange,
  input: TreeInput,
): Promise<ReviewedTree> {
  const { base, people, changedFiles = [] } = input;
  if (!base || !people || baseCommit === undefined) return reviewTree(head, input);
  const questions = questionsFor(base, changedFiles);
  if (shallow && questions.newFiles.size + questions.unlistedFolders.size > 0) {
    console.error(`This clone is shallow, so a retired name, or who made a folder, may be missed. ${DEEPEN}`);
  }
  const asking = Promise.all([
    deletedAmong(dir, baseCommit, [...questions.newFiles.values()].flat(), shallow),
    askHistories(questions, async (paths) => (shallow ? undefined : folderHistory(dir, baseCommit, paths))),
  ]);
  const first = reviewTree(head, input);
  const [lost, histories] = await asking;
  const former = await formerFilesAmong(questions.newFiles, (path) => lost.has(path));
  // It is rare that a name was used before, so the review is only then made again.
  const result = former.size === 0 ? first : reviewTree(head, { ...input, people: { ...people, formerFiles: former } });
  return { ...result, review: withHistories(result.review, histories) };
}

/** Applies the certain fixes of what the change introduces, and says whether there were any. */
export async function fixChange(dir: string, { base, head }: LocalChange, named?: readonly string[]): Promise<boolean> {
  const { fixFiles } = await import("../sources/fix-files.ts");
  const fixed = fixFiles(
    dir,
    head,
    reviewChange({ base, head, named }).findings.filter(
      ({ introduced, file }) => introduced && (!named || named.includes(file)),
    ),
  );
  for (const { file, line, fix } of fixed) console.error(visible(`Fixed ${file}:${line}: ${fix?.description}`));
  return fixed.length > 0;
}
