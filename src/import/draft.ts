import type { Entry, EntryKind } from "../formats/yaml/project.ts";
import type { Answer, Request } from "../model/request.ts";
import type { Remark } from "./refusal.ts";

/** One namespace of the source, on its way into the repository. */
export interface Candidate {
  /** Its path with no slash at either end; empty for the root. */
  readonly name: string;
  /** The file that its lines are counted in. */
  readonly file: string;
  /** Absent where it is left out, and `reason` says why. */
  readonly draft?: Draft;
  readonly reason?: Remark;
  readonly notes: readonly Remark[];
  readonly observations: readonly Observation[];
}

/** A request, and what the original answers. */
export interface Observation {
  readonly request: Probe;
  readonly answer: Answer;
}

export interface Probe extends Request {
  /** Made up to meet one rule, and unlike what browsers and RDF clients send. */
  readonly unusual?: true;
}

/** A project file to be. Paths and targets are spelled as the file will hold them. */
export interface Draft {
  readonly idspace: string;
  readonly header: readonly string[];
  /** Each is written above whatever came from the next line of the source. */
  readonly comments: readonly Remark[];
  readonly owners: readonly string[];
  readonly cors: boolean;
  readonly baseRedirect?: string;
  readonly trailingSlash: boolean;
  readonly entries: readonly DraftEntry[];
}

export interface DraftEntry {
  readonly kind: EntryKind;
  readonly source: string;
  readonly caseSensitive: boolean;
  readonly keepsEscapes?: boolean;
  readonly queries?: readonly string[];
  readonly branches: readonly DraftBranch[];
  /** The answer of a plain entry, or the default of a negotiated one. */
  readonly fallback?: DraftReply;
  readonly otherwise: Entry["otherwise"];
  /** In the namespace's own source file. */
  readonly line?: number;
  readonly tests?: readonly Observation[];
}

export interface DraftBranch extends DraftReply {
  readonly accept: readonly string[];
  readonly browsers: boolean;
}

export interface DraftReply {
  readonly status: number;
  readonly replacement?: string;
  readonly line?: number;
}

export function emptyDraft(idspace: string): Draft {
  return { idspace, header: [], comments: [], owners: [], cors: false, trailingSlash: false, entries: [] };
}

export function repliesOf({ branches, fallback }: DraftEntry): DraftReply[] {
  return [...branches, ...(fallback ? [fallback] : [])];
}

export function withTargets(entry: DraftEntry, change: (target: string) => string): DraftEntry {
  const changed = <T extends DraftReply>(reply: T): T => ({
    ...reply,
    replacement: reply.replacement && change(reply.replacement),
  });
  return { ...entry, branches: entry.branches.map(changed), fallback: entry.fallback && changed(entry.fallback) };
}
