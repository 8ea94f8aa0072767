import { intern } from "../../cache.ts";
import { NO_BYTE } from "../../pattern/byte-set.ts";
import { parse } from "../../pattern/parse.ts";
import { contains, type Syntax } from "../../pattern/syntax.ts";
import { toBytes } from "../../text/bytes.ts";
import { Unprovable } from "../budget.ts";
import { EVERYTHING, idsOf, type Language } from "./language.ts";
import { lazyState, type Move, type State } from "./state.ts";
import { startOf } from "./subsets.ts";
import { firstThread, type Thread } from "./threads.ts";

/** A target as text and groups in turn: `texts[0]`, `groups[0]`, `texts[1]` and so on. The texts are byte strings. */
export interface TargetTemplate {
  readonly texts: readonly string[];
  readonly groups: readonly number[];
}

/** It reads a path, and writes the rule's target as it goes. One run accepts each path that matches. */
export interface Transducer extends State<Output> {
  /** Set where the path may end here: what is left to write. */
  readonly closing?: string;
  /** The target needs a group twice, or out of the path's order, so it cannot be written in one pass. */
  readonly lost: boolean;
}

export interface Output extends Move<Transducer> {
  readonly text: string;
  /** Whether the byte that is read is written too, after `text`. */
  readonly copies: boolean;
}

/** How far the template is written: this many of its texts, and then perhaps the group after them. */
interface TemplateProgress {
  readonly texts: number;
  readonly copying: boolean;
}

const LOST: TemplateProgress = { texts: -1, copying: false };

export function templateOf(target: string): TargetTemplate {
  const parts = toBytes(target).split(/\$(\d)/);
  return { texts: parts.filter((_, n) => n % 2 === 0), groups: parts.filter((_, n) => n % 2 === 1).map(Number) };
}

export function transducerOf(pattern: string, template: TargetTemplate): Transducer {
  const { syntax } = parse(pattern);
  const isWritten = (node: Syntax): boolean => node.kind === "group" && template.groups.includes(node.index ?? -1);
  // The automata do not record what a lookaround captures.
  if (contains(syntax, (node) => node.kind === "look" && !node.negated && contains(node, isWritten)))
    throw new Unprovable();
  const known = new Map<string, Transducer>();
  const textBetween = (from: TemplateProgress, to: number): string => template.texts.slice(from.texts, to).join("");

  function stateOf(thread: Thread, progress: TemplateProgress): Transducer {
    return intern(known, `${thread.id}/${progress.texts}/${progress.copying}`, () => {
      const moves = (): Output[] =>
        thread.moves().map(({ set, saves, to }) => {
          const next = advance(template, progress, saves);
          return { set, text: textBetween(progress, next.texts), copies: next.copying, to: stateOf(to, next) };
        });
      const closing = thread.ending && textBetween(progress, template.texts.length);
      return lazyState(thread.cost, moves, {
        closing,
        lost: advance(template, progress, thread.ending ?? []) === LOST,
      });
    });
  }

  return stateOf(firstThread(startOf(syntax)), { texts: 0, copying: false });
}

/** The same transducer, which now accepts only members of `within`. */
export function restricted(start: Transducer, within: Language): Transducer {
  if (within === EVERYTHING) return start;
  const known = new Map<string, Transducer>();

  function stateOf(transducer: Transducer, paths: Language): Transducer {
    return intern(known, idsOf([transducer, paths]), () =>
      lazyState(transducer.cost + paths.cost, () => transducer.moves().flatMap((move) => narrowed(move, paths)), {
        closing: paths.accepts ? transducer.closing : undefined,
        lost: transducer.lost,
      }),
    );
  }

  function narrowed(move: Output, paths: Language): Output[] {
    const shared = paths.moves().filter(({ set }) => (set & move.set) !== NO_BYTE);
    return shared.map(({ set, to }) => ({ ...move, set: set & move.set, to: stateOf(move.to, to) }));
  }

  return stateOf(start, within);
}

function advance({ groups }: TargetTemplate, from: TemplateProgress, saves: readonly number[]): TemplateProgress {
  let progress = from;
  for (const slot of saves) {
    const place = groups.indexOf(slot >> 1);
    if (place < 0 || progress === LOST) continue;
    if (slot % 2 === 1) progress = { texts: progress.texts, copying: false };
    else if (progress.copying || place < progress.texts || groups.lastIndexOf(slot >> 1) !== place) progress = LOST;
    else progress = { texts: place + 1, copying: true };
  }
  return progress;
}
