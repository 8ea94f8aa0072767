// What the editor asks about a draft. Every answer comes from the code that the review itself runs.

import type { Impact } from "../../analysis/impact/impact.ts";
import type { Service } from "../../formats/format.ts";
import { loadService } from "../../formats/load-service.ts";
import type { Registry } from "../../formats/registry.ts";
import { baseOf, fileOf, idOf } from "../../formats/yaml/layout.ts";
import { type Project, projectIn } from "../../formats/yaml/project.ts";
import { readText } from "../../formats/yaml/read-file.ts";
import { nameOf } from "../../model/namespace.ts";
import type { Settings } from "../../model/settings.ts";
import { type TreeEntry, withFile } from "../../model/tree.ts";
import { type CheckResults, checkWithinBudget } from "../../review/metered-checks.ts";
import { adminReasons } from "../../review/ownership/needs.ts";
import { ownersOf } from "../../review/ownership/owners.ts";
import type { Verdict } from "../../review/review.ts";
import { reviewServices } from "../../review/review-change.ts";
import { folderRefusal, folderTemplate } from "../../scaffold/folder-template.ts";
import { type NewProject, projectTemplate } from "../../scaffold/project-template.ts";
import { refusal } from "../../scaffold/refusal.ts";
import { addRelease } from "../../scaffold/release/add-release.ts";
import { planRelease, type ReleasePlan, type ReleaseRequest } from "../../scaffold/release/plan-release.ts";
import { decodeText } from "../../text/decode.ts";
import type { GitHubHome } from "../github-links.ts";
import type { Snapshot } from "../snapshot.ts";
import { owningRegistry } from "./directory.ts";
import { type Explanation, explanationFor, type Trace, type TraceRequest, traceRequest } from "./explain.ts";

export interface Draft {
  readonly file: string;
  readonly text: string;
}

export interface EditorSettings {
  readonly settings: Settings;
  readonly home?: GitHubHome;
}

export interface ProjectFile {
  readonly file: string;
  readonly id: string;
  readonly base: string;
  /** Absent for a file that the repository does not have yet. */
  readonly original?: string;
}

export interface DraftReview {
  readonly verdict: Verdict;
  /** Absent while the file cannot be read, which would make all of its PURLs look removed. */
  readonly impact?: Impact;
  /** Why an owner's word is not enough, in words that follow "because". */
  readonly forAdmins: readonly string[];
  readonly owners: readonly string[];
}

export interface BeforeAndAfter {
  readonly before: Explanation;
  readonly after: Explanation;
}

export type StartResult = { readonly refusal: string } | (ProjectFile & Draft);

export class DraftService {
  readonly #base: Service;
  readonly #registry?: Registry;
  readonly #home?: GitHubHome;
  #last?: Draft & { readonly head: Service };

  constructor({ tree, registry, home }: Snapshot) {
    this.#base = loadService(tree);
    this.#registry = owningRegistry(this.#base, registry);
    this.#home = home;
  }

  editorSettings(): EditorSettings {
    return { settings: this.#base.settings, home: this.#home };
  }

  /** Undefined for a path that cannot be a project file. */
  open(file: string): ProjectFile | undefined {
    const { settings, tree, format } = this.#base;
    const id = this.#idOf(file);
    if (id === undefined || file !== format.fileOf(settings, id)) return undefined;
    const entry = tree.get(file);
    const original = entry && (settings.handWritten ? handWrittenText(file, entry) : projectText(file, entry));
    return { file, id, base: baseOf(settings, id), original };
  }

  /** A draft of a folder's `.htaccess`: what was pasted, or else the file that it has, or else an example. */
  startFolder(id: string, pasted: string): StartResult {
    const { settings, format } = this.#base;
    const opened = this.open(format.fileOf(settings, id));
    const reason = opened?.original === undefined ? folderRefusal(this.#base, id) : undefined;
    if (reason || !opened) return { refusal: reason ?? "That folder is not served." };
    const text = pasted.trim() === "" ? (opened.original ?? folderTemplate(id)) : pasted.replace(/(?<!\n)$/, "\n");
    return { ...opened, text };
  }

  start(project: NewProject): StartResult {
    const { settings } = this.#base;
    const reason = refusal(this.#base, project.idspace);
    if (reason) return { refusal: reason };
    const id = idOf(settings, project.idspace);
    return { file: fileOf(settings, id), id, base: baseOf(settings, id), text: projectTemplate(settings, project) };
  }

  /** The findings in the draft, and those that it causes elsewhere. */
  check(draft: Draft): CheckResults {
    const { findings, unfinished } = checkWithinBudget(this.#head(draft), this.#base);
    return { findings: findings.filter(({ file, introduced }) => introduced || file === draft.file), unfinished };
  }

  review(draft: Draft): DraftReview {
    const [base, head] = [this.#base, this.#head(draft)];
    const { verdict, impact } = reviewServices({ base, head });
    const people = { author: { login: "" }, registry: this.#registry && { value: this.#registry } };
    const unproven = impact?.unproven.length ? ["its effect on PURLs could not be proven"] : [];
    return {
      verdict,
      impact: head.readings.get(draft.file)?.namespace && impact,
      forAdmins: [...adminReasons(base, head, draft.file, people), ...unproven],
      owners: ownersOf(base, draft.file, this.#registry).map(({ principal }) => nameOf(principal)),
    };
  }

  tryPurl(draft: Draft, text: string): BeforeAndAfter | undefined {
    const after = explanationFor(this.#head(draft), text.trim(), this.open(draft.file)?.base);
    const before = after && explanationFor(this.#base, after.purl);
    return after && before && { before, after };
  }

  trace(draft: Draft, request: TraceRequest): Trace | undefined {
    const folder = baseOf(this.#base.settings, this.#idOf(draft.file) ?? "");
    return traceRequest(this.#base, this.#head(draft), folder, request);
  }

  planRelease(draft: Draft, request: ReleaseRequest): ReleasePlan {
    return planRelease(this.#head(draft), this.#project(draft), request);
  }

  addRelease(draft: Draft, plan: ReleasePlan): string {
    return addRelease(this.#head(draft), this.#project(draft), plan);
  }

  /** A hidden folder belongs to no namespace, but its `.htaccess` is still read. */
  #idOf(file: string): string | undefined {
    const { settings, format, readings } = this.#base;
    return readings.get(file)?.namespace?.id ?? format.namespaceOf(settings, file);
  }

  #project(draft: Draft): Project {
    const project = projectIn(this.#head(draft), draft.file);
    if (!project) throw new Error("The file cannot be read as it is. Mend its errors first.");
    return project;
  }

  #head({ file, text }: Draft): Service {
    if (this.#last?.file !== file || this.#last.text !== text) {
      this.#last = { file, text, head: loadService(withFile(this.#base.tree, file, text), this.#base) };
    }
    return this.#last.head;
  }
}

function projectText(file: string, entry: TreeEntry): string {
  const { text, faults } = readText(file, entry);
  if (text === undefined) throw new Error(`\`${file}\`: ${faults[0]?.message}`);
  return text;
}

/** A byte-order mark stays in the text, since Apache fails on it and the editor has to show that. */
function handWrittenText(file: string, { bytes }: TreeEntry): string {
  const decoded = bytes ? decodeText(bytes) : { cause: "It is a link, or too large." };
  if (!("text" in decoded)) throw new Error(`\`${file}\` cannot be edited here. ${decoded.cause}`);
  return (decoded.form.bom ? "\ufeff" : "") + decoded.text;
}
