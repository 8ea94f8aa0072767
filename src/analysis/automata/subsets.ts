import { intern } from "../../cache.ts";
import { ANY_BYTE, type ByteSet, NO_BYTE } from "../../pattern/byte-set.ts";
import { literalOf } from "../../pattern/literal.ts";
import { parse } from "../../pattern/parse.ts";
import { contains, type Syntax, sequence, spineOf } from "../../pattern/syntax.ts";
import { costOf, EVERYTHING, idsOf, type Language, literalLanguage, NOTHING, startingWith } from "./language.ts";
import { firstPosition, type PatternPosition } from "./positions.ts";
import { distinct, lazyState, type Move, partition, type State } from "./state.ts";

/** The subjects in which a pattern is found. Throws `Unprovable` on a construct that the automata do not cover. */
export function languageOf(pattern: string): Language {
  const literal = literalOf(pattern);
  return literal ? literalLanguage(literal) : languageOfSyntax(parse(pattern).syntax);
}

/** Most patterns start with their folder's path. That needs no subsets, and many proofs end before they get past it. */
function languageOfSyntax(syntax: Syntax): Language {
  const determinised = (pattern: Syntax): Language => positionSets()([startOf(pattern)]);
  const [first, ...parts] = spineOf(syntax);
  if (first?.kind !== "start" || parts.some((part) => contains(part, needsContext))) return determinised(syntax);
  const sets: ByteSet[] = [];
  for (const part of parts) {
    if (part.kind !== "byte" || part.set === NO_BYTE) break;
    sets.push(part.set);
  }
  return startingWith(sets, () => determinised(sequence(first, ...parts.slice(sets.length))));
}

/** Whether a node may look at the text before it, or make building the automaton fail. */
function needsContext({ kind }: Syntax): boolean {
  return kind === "start" || kind === "look" || kind === "atomic" || kind === "backreference";
}

export function startOf(pattern: Syntax): PatternPosition {
  return firstPosition(pattern, positionSets());
}

/** The subset construction: from states of one nondeterministic automaton, to what any of them accepts. */
export function subsets<S extends State<Move<S>>>(
  accepts: (state: S) => boolean,
  acceptsAll: (state: S) => boolean = () => false,
): (states: readonly S[]) => Language {
  const known = new Map<string, Language>();
  return function languageFrom(states: readonly S[]): Language {
    if (states.length === 0) return NOTHING;
    const members = distinct(states);
    return intern(known, idsOf(members), () => {
      if (members.some(acceptsAll)) return EVERYTHING;
      const moves = (): Move<Language>[] => {
        const all = members.length === 1 ? (members[0] as S).moves() : members.flatMap((member) => member.moves());
        const [only] = all;
        if (only && all.length === 1) return [{ set: only.set, to: languageFrom([only.to]) }];
        return partition(ANY_BYTE, all)
          .filter(({ to }) => to.length > 0)
          .map(({ set, to }) => ({ set, to: languageFrom(to) }));
      };
      return lazyState(costOf(members), moves, { accepts: members.some(accepts) });
    });
  };
}

export function positionSets(): (positions: readonly PatternPosition[]) => Language {
  return subsets<PatternPosition>(mayEnd, cannotFail);
}

function mayEnd(position: PatternPosition): boolean {
  return position.ending !== undefined;
}

/** Recognises only the usual case, a final `.*`. It lets a product drop a prefix rule as soon as its prefix is read. */
export function cannotFail(position: PatternPosition): boolean {
  const afterAnyByte = (from: PatternPosition | undefined): PatternPosition | undefined =>
    from && mayEnd(from) ? from.moves().find(({ set }) => set === ANY_BYTE)?.to : undefined;
  const loop = afterAnyByte(position);
  return loop !== undefined && afterAnyByte(loop) === loop;
}
