import type { ByteSet } from "./byte-set.ts";
import { canBeEmpty, type Repeat, type Syntax } from "./syntax.ts";

/**
 * A pattern as a graph, in which a fork tries `first` before `second`, as PCRE does. It has no cycle that reads nothing,
 * and serves both the matcher and the automata.
 */
export type Step = ByteStep | Fork | Save | Anchor | { readonly kind: "match" };

export interface ByteStep {
  readonly kind: "byte";
  readonly set: ByteSet;
  readonly next: Step;
}

export interface Fork {
  readonly kind: "fork";
  readonly id: number;
  first: Step;
  second: Step;
}

/** Group n is recorded in slots 2n and 2n + 1. */
interface Save {
  readonly kind: "save";
  readonly slot: number;
  readonly next: Step;
}

interface Anchor {
  readonly kind: "start" | "end";
  readonly next: Step;
}

export interface Program {
  readonly entry: Step;
  /** Each fork's `id` is below this. */
  readonly forks: number;
}

/**
 * PCRE leaves a loop after a round that read nothing. So a place in a pattern is several steps: element n stands for it
 * while the n innermost loops have read nothing in their present round. Reading a byte leads back to element 0.
 */
type Place = readonly Step[];

const MATCH: Step = { kind: "match" };

export function programOf(syntax: Syntax): Program {
  const builder = new Builder();
  const entry = at(builder.build(syntax, [MATCH]), 0);
  return { entry, forks: builder.forks };
}

function at(place: Place, emptyRounds: number): Step {
  return place[emptyRounds] ?? MATCH;
}

/** Works backwards, from the place after a node to the place before it. */
class Builder {
  forks = 0;

  build(node: Syntax, after: Place): Place {
    switch (node.kind) {
      case "byte": {
        const step: Step = { kind: "byte", set: node.set, next: at(after, 0) };
        return after.map(() => step);
      }
      case "start":
      case "end":
        return after.map((next) => ({ kind: node.kind, next }));
      case "sequence":
        return node.items.reduceRight((place, item) => this.build(item, place), after);
      case "choice":
        return node.options
          .map((option) => this.build(option, after))
          .reduceRight((rest, option) => this.#either(option, rest, false));
      case "group":
        if (node.index === undefined) return this.build(node.body, after);
        return save(2 * node.index, this.build(node.body, save(2 * node.index + 1, after)));
      case "repeat":
        return this.#repeat(node, after);
    }
  }

  #repeat(node: Repeat, after: Place): Place {
    let place = after;
    let copies = node.min;
    if (Number.isFinite(node.max)) {
      for (let round = node.min; round < node.max; round++) {
        place = this.#either(this.build(node.body, place), after, node.lazy);
      }
    } else {
      place = this.#loop(node, after);
      if (node.min === 0) place = this.#either(place, after, node.lazy);
      else copies--;
    }
    for (; copies > 0; copies--) place = this.build(node.body, place);
    return place;
  }

  /** One round or more. */
  #loop({ body, lazy }: Repeat, after: Place): Place {
    const again = this.#fork(at(after, 0), at(after, 0));
    const mayIdle = canBeEmpty(body);
    const entry = this.build(body, mayIdle ? [again, ...after] : [again]);
    const before = mayIdle ? entry.slice(1) : after.map(() => at(entry, 0));
    again[lazy ? "second" : "first"] = at(before, 0);
    return before;
  }

  #either(one: Place, other: Place, otherFirst: boolean): Place {
    return one.map((step, n) => (otherFirst ? this.#fork(at(other, n), step) : this.#fork(step, at(other, n))));
  }

  #fork(first: Step, second: Step): Fork {
    return { kind: "fork", id: this.forks++, first, second };
  }
}

function save(slot: number, after: Place): Place {
  return after.map((next) => ({ kind: "save", slot, next }));
}
