import type { FolderHistory } from "../../review/ownership/people.ts";
import type { Trees } from "../evaluator.ts";
import { isRefusal } from "../failures.ts";
import type { Pull } from "../pulls.ts";

/** The base branch as it is, and as it would be with the change merged. */
export interface Merged extends Trees {
  /** False if we merged the lines of a file ourselves, which git might do in another way. */
  readonly exact: boolean;
}

export type Proposal = Pick<Pull, "head" | "testMerge">;

/** Where a repository's contents come from. They are only ever read as data. */
export interface ContentSource {
  tip(branch: string): Promise<string>;
  /** Throws an Obstacle if there is no merged result. */
  merged(tip: string, proposal: Proposal): Promise<Merged>;
  /** Whether the history of a commit touches a path. */
  everHeld(commit: string, path: string): Promise<boolean>;
  /** Who made a folder and who last changed it. `paths` has its path today, and then any that it was moved from. */
  historyOf(commit: string, paths: readonly string[]): Promise<FolderHistory | undefined>;
}

/** Uses `first`, and falls back to `second` when GitHub refuses a request. */
export function withFallback(first: ContentSource, second: ContentSource): ContentSource {
  const either = <T>(ask: (source: ContentSource) => Promise<T>): Promise<T> =>
    ask(first).catch((error) => (isRefusal(error) ? ask(second) : Promise.reject(error)));
  return {
    tip: (branch) => either((source) => source.tip(branch)),
    merged: (tip, proposal) => either((source) => source.merged(tip, proposal)),
    everHeld: (commit, path) => either((source) => source.everHeld(commit, path)),
    historyOf: (commit, paths) => either((source) => source.historyOf(commit, paths)),
  };
}

/** The tip of each of these pull requests' base branches. */
export async function tipsOf(source: ContentSource, pulls: readonly Pull[]): Promise<Map<string, string>> {
  const tips = new Map<string, string>();
  for (const { base } of pulls) if (!tips.has(base)) tips.set(base, await source.tip(base));
  return tips;
}
