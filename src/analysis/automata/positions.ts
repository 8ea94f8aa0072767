import { intern } from "../../cache.ts";
import { type ByteSet, NO_BYTE } from "../../pattern/byte-set.ts";
import { type Look, programOf, type Step } from "../../pattern/program.ts";
import { anyText, contains, type Syntax, searchFor, sequence, withChildren } from "../../pattern/syntax.ts";
import { Unprovable } from "../budget.ts";
import { costOf, EVERYTHING, idsOf, intersect, type Language, NOTHING } from "./language.ts";
import { distinct, lazyState, type Move, partition, type State } from "./state.ts";

/** A place in a pattern between two bytes. Its moves come in the order in which PCRE tries them. */
export interface PatternPosition extends State<PositionMove> {
  /** Set where the subject may end here: the slots recorded on the way out. */
  readonly ending?: readonly number[];
  /** The most routes by which a backtracking matcher gets from here to one step, without reading. */
  readonly maxRoutes: number;
}

export interface PositionMove extends Move<PatternPosition> {
  /** The slots recorded before the byte is read. */
  readonly saves: readonly number[];
  /** How many routes lead to this same byte, as two do in `(|)a`. */
  readonly routes: number;
}

/** What the lookarounds need to know about the subject on each side of a position. */
interface Context {
  readonly atStart: boolean;
  /** The rest of the subject must be in each of these, since the lookaheads that were passed demand it. */
  readonly ahead: readonly Language[];
  /** For each lookbehind, the state of an automaton that accepts where the text so far ends with its body. */
  readonly behind: readonly Language[];
}

/** A step reached without reading a byte. */
interface Visit {
  readonly step: Step;
  readonly saves: readonly number[];
  /** A `$` was passed, so no byte can follow. */
  readonly ended: boolean;
  readonly ahead: readonly Language[];
  readonly onward: Visit[];
  routes: number;
}

/** The subset construction, passed in because it is built on this file. */
type Determiniser = (positions: readonly PatternPosition[]) => Language;

/** A position is built before its cost can be spent, and lookarounds can make it exponentially large. */
const MAX_LOOKAROUND_COST = 10_000;
const NONE: readonly never[] = [];
const PLAIN: Context = { atStart: false, ahead: NONE, behind: NONE };
const ONE_BYTE = { ending: undefined, maxRoutes: 1 };

/** The start of a nondeterministic automaton that reads a whole subject, and accepts it if the pattern is found in it. */
export function firstPosition(pattern: Syntax, determinise: Determiniser): PatternPosition {
  const { entry, lookbehinds } = programOf(sequence(searchFor(forAutomata(pattern)), anyText(false)));
  const automaton = new Automaton(lookbehinds, determinise);
  const behind = lookbehinds.map((step) => determinise([automaton.at(step, { atStart: true, ahead: [], behind: [] })]));
  return automaton.at(entry, { atStart: true, ahead: [], behind });
}

/** Whether the automata can stand for this node. They cover a possessive repeat of one class, such as `\d++`. */
export function isCovered(node: Syntax): boolean {
  if (node.kind === "atomic")
    return node.body.kind === "repeat" && node.body.max === Infinity && node.body.body.kind === "byte";
  if (node.kind !== "look" || node.behind === undefined) return node.kind !== "backreference";
  return !contains(node.body, ({ kind }) => kind === "look" || kind === "end" || kind === "atomic");
}

/** Makes the body of each lookaround a test of all the text on its side. */
function forAutomata(written: Syntax): Syntax {
  if (!isCovered(written)) throw new Unprovable();
  const node = withChildren(written, forAutomata);
  if (node.kind === "atomic" && node.body.kind === "repeat")
    return sequence(node.body, forAutomata({ kind: "look", negated: true, body: node.body.body }));
  if (node.kind !== "look") return node;
  const sides = node.behind === undefined ? [node.body, anyText(false)] : [anyText(false), node.body];
  return { ...node, body: sequence(...sides) };
}

/** A class, because an object with a getter of its own is slow to make and to read. */
class Way implements PositionMove {
  #to: PatternPosition | (() => PatternPosition);

  constructor(
    readonly set: ByteSet,
    readonly saves: readonly number[],
    readonly routes: number,
    to: () => PatternPosition,
  ) {
    this.#to = to;
  }

  get to(): PatternPosition {
    if (typeof this.#to === "function") this.#to = this.#to();
    return this.#to;
  }
}

class Automaton {
  readonly #lookbehinds: readonly Step[];
  readonly #determinise: Determiniser;
  readonly #positions = new Map<Step, Map<string, PatternPosition>>();
  readonly #plainPositions = new Map<Step, PatternPosition>();
  readonly #looksBack = new Map<Step, boolean>();
  readonly #complements = new Map<Language, Language>();

  constructor(lookbehinds: readonly Step[], determinise: Determiniser) {
    this.#lookbehinds = lookbehinds;
    this.#determinise = determinise;
  }

  at(step: Step, context: Context): PatternPosition {
    if (!context.atStart && context.ahead.length + context.behind.length === 0) return this.#plainAt(step);
    const key = `${context.atStart}/${idsOf(context.ahead)}/${idsOf(context.behind)}`;
    const known = intern(this.#positions, step, () => new Map<string, PatternPosition>());
    return intern(known, key, () => this.#positionAt(step, context));
  }

  /** Nearly all positions are past the start with no lookaround pending, and most of those just read a byte. */
  #plainAt(step: Step): PatternPosition {
    let position = this.#plainPositions.get(step);
    if (position) return position;
    position =
      step.kind === "byte" && step.set !== NO_BYTE
        ? lazyState(1, constant([new Way(step.set, NONE, 1, () => this.#plainAt(step.next))]), ONE_BYTE)
        : this.#positionAt(step, PLAIN);
    this.#plainPositions.set(step, position);
    return position;
  }

  #positionAt(from: Step, context: Context): PatternPosition {
    const visits = this.#visitsFrom(from, context);
    const lookaroundCost = visits.reduce(
      (sum, { step, ahead }) => sum + (step.kind === "byte" ? costOf([...ahead, ...context.behind]) : 0),
      0,
    );
    if (lookaroundCost > MAX_LOOKAROUND_COST) throw new Unprovable();
    const ways = visits.flatMap((visit) => this.#waysFrom(visit, context.behind));
    const size = visits.length + lookaroundCost;
    const last = visits.find(({ step, ahead }) => step.kind === "match" && ahead.every(({ accepts }) => accepts));
    // Each way leads to a position that may be as large as this one.
    return lazyState(size * Math.max(1, ways.length >> 1), constant(ways), {
      ending: last?.saves,
      maxRoutes: visits.reduce((max, { routes }) => Math.max(max, routes), 1),
    });
  }

  #waysFrom({ step, saves, routes, ended, ahead }: Visit, before: readonly Language[]): PositionMove[] {
    if (step.kind !== "byte" || ended) return [];
    // Forgetting the text so far, once nothing will look at it, keeps the automaton small.
    const behind = before.length > 0 && intern(this.#looksBack, step, () => reachesLookbehind(step)) ? before : [];
    if (behind.length + ahead.length === 0)
      return step.set === NO_BYTE ? [] : [new Way(step.set, saves, routes, () => this.#plainAt(step.next))];
    const languages = [...behind, ...ahead];
    const positionAfter = (states: readonly Language[]): PatternPosition =>
      this.at(step.next, {
        atStart: false,
        behind: states.slice(0, behind.length),
        ahead: pending(states.slice(behind.length)),
      });
    const moves = languages.flatMap((language) => language.moves());
    // A byte on which a lookahead has no move fails that lookahead.
    return partition(step.set, moves)
      .filter(({ to }) => to.length === languages.length)
      .map(({ set, to: states }) => new Way(set, saves, routes, () => positionAfter(states)));
  }

  /** In PCRE's order, each by the first route to it. A loop with its own stack, since a route can be thousands long. */
  #visitsFrom(from: Step, context: Context): Visit[] {
    const seen = new Map<string, Map<Step, Visit>>();
    const first: Visit = { step: from, saves: [], ended: false, ahead: context.ahead, onward: [], routes: 1 };
    const inOrder = [first];
    const finished: Visit[] = [];
    const trail = [first];
    for (let visit = trail.at(-1); visit; visit = trail.at(-1)) {
      const { step, onward } = visit;
      const next = stepsAfter(step, context.atStart)[onward.length];
      const ahead =
        next && step.kind === "look" ? pending([...visit.ahead, this.#demandOf(step, context)]) : visit.ahead;
      if (!next || ahead.includes(NOTHING)) {
        finished.push(visit);
        trail.pop();
        continue;
      }
      if (ahead.length > 0 && inOrder.length > MAX_LOOKAROUND_COST) throw new Unprovable();
      const ended = visit.ended || step.kind === "end";
      const saves = step.kind === "save" ? [...visit.saves, step.slot] : visit.saves;
      const alike = intern(seen, (ended ? "$" : "") + idsOf(ahead), () => new Map<Step, Visit>());
      const reached = intern(alike, next, () => {
        const made: Visit = { step: next, saves, ended, ahead, onward: [], routes: 0 };
        inOrder.push(made);
        trail.push(made);
        return made;
      });
      onward.push(reached);
    }
    for (const { onward, routes } of finished.reverse()) for (const next of onward) next.routes += routes;
    return inOrder;
  }

  /** What the rest of the subject must be for a lookaround to hold here. */
  #demandOf({ entry, behind, negated }: Look, context: Context): Language {
    if (behind !== undefined)
      return context.behind[this.#lookbehinds.indexOf(entry)]?.accepts === negated ? NOTHING : EVERYTHING;
    const body = this.#determinise([this.at(entry, { ...context, ahead: [] })]);
    return negated ? intern(this.#complements, body, () => intersect([], [body])) : body;
  }
}

/** The lookaheads that can still fail. */
function pending(ahead: readonly Language[]): readonly Language[] {
  return distinct(ahead.filter((language) => language !== EVERYTHING));
}

function reachesLookbehind(from: Step): boolean {
  const steps = new Set([from]);
  for (const step of steps) {
    if (step.kind === "look" && step.behind !== undefined) return true;
    if (step.kind === "look") steps.add(step.entry);
    if (step.kind === "fork") steps.add(step.first).add(step.second);
    else if (step.kind !== "match") steps.add(step.next);
  }
  return false;
}

/** Defined outside `#positionAt`, because a closure inside it would keep every visit in memory. */
function constant<Value>(value: Value): () => Value {
  return () => value;
}

function stepsAfter(step: Step, atStart: boolean): Step[] {
  if (step.kind === "fork") return [step.first, step.second];
  if (step.kind === "byte" || step.kind === "match" || (step.kind === "start" && !atStart)) return [];
  return [step.next];
}
