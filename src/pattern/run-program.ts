import { charge } from "../meter.ts";
import { foldCase } from "../text/bytes.ts";
import { tableOf } from "./byte-set.ts";
import type { Program, Step } from "./program.ts";
import { PatternError } from "./scanner.ts";

const RUN_STEPS = 20;
/** Making a typed array takes longer than most searches. They never overlap, so the small ones use this one in turn. */
const SHARED = new Uint8Array(4096);

/** The positions that a match has recorded so far, latest first. */
interface Saved {
  readonly slot: number;
  readonly position: number;
  readonly earlier: Saved | undefined;
}

interface Attempt {
  readonly step: Step;
  readonly position: number;
  readonly saved: Saved | undefined;
}

/** Counts only work that can be repeated: inside lookarounds and atomic groups, or in a pattern with backreferences. */
const MAX_STEPS = 1_000_000;

/**
 * Finds the match that PCRE would, and gives the position in each slot. It backtracks as PCRE does, but never takes a
 * fork twice at one position, since what failed once fails again. So on the basic subset its time is linear.
 */
export function runProgram(program: Program, subject: string): (number | undefined)[] | undefined {
  const match = new Matcher(program, subject).search({ step: program.entry, position: 0, saved: undefined });
  return match && slotsOf(match.saved);
}

class Matcher {
  readonly #subject: string;
  /** A bit for each fork at each position. Absent with backreferences, where failure depends on the captures too. */
  readonly #tried: Uint8Array | undefined;
  #steps = 0;
  /** Steps are charged when an attempt ends, since charging each one would slow the search. */
  #uncharged = 0;

  constructor({ forks, hasBackreferences }: Program, subject: string) {
    this.#subject = subject;
    const size = hasBackreferences ? 0 : Math.ceil((forks * (subject.length + 1)) / 8);
    this.#tried = hasBackreferences ? undefined : size > SHARED.length ? new Uint8Array(size) : SHARED.fill(0, 0, size);
    charge(RUN_STEPS + (size >> 5));
  }

  /** The first attempt that reaches a match step. The bits that it sets in `#tried` are listed in `marks`. */
  search(first: Attempt, marks?: number[]): Attempt | undefined {
    const pending = [first];
    for (let attempt = pending.pop(); attempt; attempt = pending.pop()) {
      const match = this.#follow(attempt, pending, marks);
      charge(this.#uncharged);
      this.#uncharged = 0;
      if (match) return match;
    }
    return undefined;
  }

  /** Runs the body of a lookaround or an atomic group. After a match its forks have not failed, so they are unmarked. */
  #searchInside(first: Attempt): Attempt | undefined {
    const marks: number[] = [];
    const match = first.position < 0 ? undefined : this.search(first, marks);
    const tried = this.#tried;
    if (match && tried) for (const index of marks) tried[index >>> 3] = (tried[index >>> 3] ?? 0) & ~(1 << (index & 7));
    return match;
  }

  /** Takes the first way at each fork, and leaves the second in `pending`. */
  #follow({ step, position, saved }: Attempt, pending: Attempt[], marks?: number[]): Attempt | undefined {
    const subject = this.#subject;
    while (step.kind !== "match") {
      this.#uncharged++;
      if (marks || !this.#tried) this.#count(1);
      const before = position;
      switch (step.kind) {
        case "byte":
          step.table ??= tableOf(step.set);
          if (position === subject.length || !step.table[subject.charCodeAt(position)]) return undefined;
          position++;
          step = step.next;
          continue;
        case "start":
        case "end":
          if (position !== (step.kind === "start" ? 0 : subject.length)) return undefined;
          break;
        case "save":
          saved = { slot: step.slot, position, earlier: saved };
          break;
        case "fork": {
          const index = step.id * (subject.length + 1) + position;
          if (this.#tried && !mark(this.#tried, index)) return undefined;
          marks?.push(index);
          pending.push({ step: step.second, position, saved });
          step = step.first;
          continue;
        }
        case "look": {
          const match = this.#searchInside({ step: step.entry, position: position - (step.behind ?? 0), saved });
          if (step.negated === (match !== undefined)) return undefined;
          saved = match?.saved ?? saved;
          break;
        }
        case "atomic": {
          const match = this.#searchInside({ step: step.entry, position, saved });
          if (!match) return undefined;
          ({ position, saved } = match);
          break;
        }
        case "backreference": {
          const text = this.#captured(step.index, saved);
          if (text === undefined) return undefined;
          const here = subject.slice(position, position + text.length);
          if (step.caseless ? foldCase(here) !== foldCase(text) : here !== text) return undefined;
          position += text.length;
        }
      }
      step = position === before && "nextIfEmpty" in step ? step.nextIfEmpty : step.next;
    }
    return { step, position, saved };
  }

  #captured(group: number, latest: Saved | undefined): string | undefined {
    let end: number | undefined;
    for (let saved = latest; saved; saved = saved.earlier) {
      this.#count(1);
      if (saved.slot === 2 * group + 1) end = saved.position;
      if (saved.slot !== 2 * group || end === undefined) continue;
      this.#count((end - saved.position) >> 4);
      return this.#subject.slice(saved.position, end);
    }
    return undefined;
  }

  #count(steps: number): void {
    this.#steps += steps;
    if (this.#steps <= MAX_STEPS) return;
    charge(this.#uncharged);
    throw new PatternError("It takes too many steps to match. Simplify the pattern.");
  }
}

/** False if the bit was set already. */
function mark(bits: Uint8Array, index: number): boolean {
  const before = bits[index >>> 3] ?? 0;
  const after = before | (1 << (index & 7));
  bits[index >>> 3] = after;
  return after !== before;
}

function slotsOf(latest: Saved | undefined): (number | undefined)[] {
  const slots: (number | undefined)[] = [];
  for (let saved = latest; saved; saved = saved.earlier) slots[saved.slot] ??= saved.position;
  return slots;
}
