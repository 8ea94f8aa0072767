import { has, NO_BYTE } from "../pattern/byte-set.ts";
import { idsOf, type Language, NOTHING } from "./language.ts";
import type { Rewriter } from "./rewriter.ts";
import { intern, lazyState, type Move, type State } from "./state.ts";
import { subsets } from "./subsets.ts";

/** A rewriter whose output is being read by another automaton. */
interface Piped extends State<Move<Piped>> {
  readonly accepts: boolean;
}

/** The paths for which a rewriter writes a member of `targets`. It leaves out those on which the rewriter is lost. */
export function preimage(start: Rewriter, targets: Language): Language {
  const known = new Map<string, Piped>();

  function pipe(rewriter: Rewriter, reader: Language): Piped {
    return intern(known, idsOf([rewriter, reader]), () =>
      lazyState(rewriter.cost + reader.cost, () => movesOf(rewriter, reader), {
        accepts: !rewriter.lost && rewriter.closing !== undefined && after(reader, rewriter.closing).accepts,
      }),
    );
  }

  function movesOf(rewriter: Rewriter, before: Language): Move<Piped>[] {
    return rewriter.moves().flatMap(({ set, text, copies, to }) => {
      const reader = after(before, text);
      if (reader === NOTHING) return [];
      if (!copies) return { set, to: pipe(to, reader) };
      const shared = reader.moves().filter((move) => (move.set & set) !== NO_BYTE);
      return shared.map((move) => ({ set: move.set & set, to: pipe(to, move.to) }));
    });
  }

  return subsets<Piped>((state) => state.accepts)([pipe(start, targets)]);
}

function after(language: Language, text: string): Language {
  let state = language;
  for (const byte of text) state = state.moves().find(({ set }) => has(set, byte.charCodeAt(0)))?.to ?? NOTHING;
  return state;
}
