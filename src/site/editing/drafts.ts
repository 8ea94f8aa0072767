import { applyPatch, reversePatch, structuredPatch } from "diff";

/** A draft, and the text that it was made from. */
export interface SavedDraft {
  readonly original?: string;
  readonly text: string;
}

/** The version is part of the key, so one that is newer is never read or written over. */
const PREFIX = "purl-steward:draft:v1:";

/** Drafts in the browser's storage, which several sites on one host share, and which may be full or switched off. */
export class Drafts {
  readonly #storage: () => Storage;
  readonly #prefix: string;

  constructor(storage: () => Storage, site: string) {
    this.#storage = storage;
    this.#prefix = `${PREFIX}${site}:`;
  }

  load(file: string): SavedDraft | undefined {
    const saved: Partial<SavedDraft> | undefined = attempt(() =>
      JSON.parse(this.#storage().getItem(this.#prefix + file) ?? ""),
    );
    return typeof saved?.text === "string" ? { original: saved.original, text: saved.text } : undefined;
  }

  /** Gives true if the draft was stored, so that reloading the page would lose nothing. */
  save(file: string, saved: SavedDraft): boolean {
    if (saved.text === saved.original) return this.discard(file);
    return succeeds(() => this.#storage().setItem(this.#prefix + file, JSON.stringify(saved)));
  }

  discard(file: string): boolean {
    return succeeds(() => this.#storage().removeItem(this.#prefix + file));
  }

  files(): string[] {
    const keys = attempt(() => Object.keys(this.#storage())) ?? [];
    return keys.flatMap((key) => (key.startsWith(this.#prefix) ? key.slice(this.#prefix.length) : [])).sort();
  }
}

export interface ResumedDraft extends SavedDraft {
  /** What became of a draft whose file has changed since it was saved. */
  readonly drift?: "merged" | "carried over" | "conflict";
}

/** A draft replaces the whole file, so it must take in what others changed meanwhile, or it would undo that. */
export function resume(saved: SavedDraft, original: string | undefined): ResumedDraft {
  if (saved.original === original) return saved;
  if (original === undefined || saved.original === undefined) {
    return saved.text === original ? { original, text: original, drift: "merged" } : { ...saved, drift: "conflict" };
  }
  const patch = structuredPatch("", "", saved.original, saved.text, "", "", { context: 2 });
  const text = applyPatch(original, patch);
  const holdsIt = applyPatch(original, reversePatch(patch)) !== false;
  // A patch that adds lines at the end of a file still applies once they are there, and would add them twice.
  if (holdsIt && (text === false || saved.text.length > saved.original.length)) {
    return { original, text: original, drift: "merged" };
  }
  return text === false ? { ...saved, drift: "conflict" } : { original, text, drift: "carried over" };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
