// Makes each real release in OBO's history again with `release`, and compares the answers with those of the real change.

import { impactOf } from "../../src/analysis/impact/impact.ts";
import { InputError } from "../../src/errors.ts";
import type { Service } from "../../src/formats/format.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { mainProductOf } from "../../src/formats/yaml/layout.ts";
import { type Project, projectIn } from "../../src/formats/yaml/project.ts";
import { resolve } from "../../src/model/resolve.ts";
import { changedPaths, withFile } from "../../src/model/tree.ts";
import { addRelease } from "../../src/scaffold/release/add-release.ts";
import {
  entryVersion,
  mainEntryOf,
  planRelease,
  type ReleaseRequest,
} from "../../src/scaffold/release/plan-release.ts";
import { git } from "../../src/sources/git.ts";
import { gitTree } from "../../src/sources/git-tree.ts";
import { historyClone } from "../history-clone.ts";
import type { Figure, Suite } from "../suite.ts";

/** A change that gives a project with releases entries for exactly one more. */
interface RealRelease {
  readonly subject: string;
  readonly version: string;
  readonly base: Service;
  readonly before: Project;
  /** The base with this one file as the change left it. */
  readonly head: Service;
}

const OUTCOMES = {
  same: "the same answer for every request",
  less: "all that it changed is the same, and the real change did more",
  more: "it also changed PURLs that the real change left alone",
  different: "some PURL that both changed got another answer",
  refused: "it asked for a URL",
} as const;
type Outcome = keyof typeof OUTCOMES;

export const run: Suite = async (context) => {
  const releases = await realReleases(await historyClone(context));
  const figures = (given: string, requestOf: (release: RealRelease) => ReleaseRequest): Figure[] => {
    const outcomes = releases.map((release) => replay(release, requestOf(release)));
    return Object.entries(OUTCOMES).map(([outcome, words]) => ({
      name: `${given}: ${words}`,
      value: `${outcomes.filter((each) => each === outcome).length} of ${releases.length}`,
    }));
  };
  return [
    ...figures("from the version alone", ({ version }) => ({ version })),
    ...figures("with the main file's URL, and whether it is current", informedRequest),
  ];
};

async function realReleases(clone: string): Promise<RealRelease[]> {
  const log = await git(clone, ["log", "--reverse", "--format=%H%x09%s", "history"]);
  const releases: RealRelease[] = [];
  let base: Service | undefined;
  for (const [commit = "", subject = ""] of log.split("\n").map((row) => row.split("\t"))) {
    const next = loadService(await gitTree(clone, commit, base?.tree), base);
    for (const file of base ? changedPaths(base.tree, next.tree) : []) {
      const [before, after] = [base && projectIn(base, file), projectIn(next, file)];
      if (!base || !before || !after) continue;
      const known = versionsOf(before);
      const [version, ...others] = versionsOf(after).filter((each) => !known.includes(each));
      // A change that takes a release away corrects its date, and makes no new one.
      const keepsAll = known.every((each) => versionsOf(after).includes(each));
      if (version === undefined || others.length > 0 || known.length === 0 || !keepsAll) continue;
      releases.push({ subject, version, base, before, head: loadService(withFile(base.tree, file, after.text), base) });
    }
    base = next;
  }
  return releases;
}

function versionsOf({ entries }: Project): string[] {
  return [...new Set(entries.flatMap((entry) => entryVersion(entry) ?? []))];
}

/** What the author of the release knew and the file could not say. */
function informedRequest({ version, base, before, head }: RealRelease): ReleaseRequest {
  const main = mainProductOf(base.settings, before.id);
  const plan = planRelease(base, before, { version });
  const path = (mainEntryOf(plan.entries, main) ?? plan.entries[0])?.path ?? "";
  const url = resolve(head.routing, { path: before.base + path }).location;
  const [was, now] = [base, head].map(({ routing }) => resolve(routing, { path: `${base.settings.root}/${main}` }));
  return { version, urls: url ? { [path]: url } : {}, current: was?.location !== now?.location };
}

function replay({ subject, base, before, head }: RealRelease, request: ReleaseRequest): Outcome {
  let text: string;
  try {
    text = addRelease(base, before, planRelease(base, before, request));
  } catch (error) {
    if (error instanceof InputError) return "refused";
    throw error;
  }
  const ours = loadService(withFile(base.tree, before.file, text), base);
  const { changes, unproven } = impactOf(head.routing, ours.routing);
  if (unproven.length > 0) throw new Error(`${subject} could not be compared: ${unproven.join(" ")}`);
  const outcomes = changes.map(({ example, before: real, after }): Outcome => {
    const { location } = resolve(base.routing, { path: example });
    return after.location === location ? "less" : real.location === location ? "more" : "different";
  });
  return (["different", "more", "less"] as const).find((outcome) => outcomes.includes(outcome)) ?? "same";
}
