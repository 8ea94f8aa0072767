import { NO_BYTE } from "../pattern/byte-set.ts";
import { parse } from "../pattern/parse.ts";
import { type ByteStep, programOf, type Step } from "../pattern/program.ts";
import { anyText, searchFor } from "../pattern/syntax.ts";
import { intern, lazyState, type Move, type State } from "./state.ts";

/** A place in a pattern between two bytes. Its moves come in the order in which PCRE tries them. */
export interface Position extends State<Way> {
  /** Set where the subject may end here: the slots recorded on the way out. */
  readonly ending?: readonly number[];
  /** The most routes by which a backtracking matcher gets from here to one step, without reading. */
  readonly mostRoutes: number;
}

export interface Way extends Move<Position> {
  /** The slots recorded before the byte is read. */
  readonly saves: readonly number[];
  /** How many routes lead to this same byte, as two do in `(|)a`. */
  readonly routes: number;
}

/** A step reached without reading a byte. */
interface Visit {
  readonly step: Step;
  readonly saves: readonly number[];
  /** A `$` was passed, so no byte can follow. */
  readonly ended: boolean;
  readonly onward: Visit[];
  routes: number;
}

/** The start of a nondeterministic automaton that reads a whole subject, and accepts it if the pattern is found in it. */
export function startOf(pattern: string): Position {
  const { entry } = programOf({ kind: "sequence", items: [searchFor(parse(pattern).syntax), anyText(false)] });
  const known = new Map<Step, Position>();

  function positionAt(from: Step, atStart: boolean): Position {
    const visits = visitsFrom(from, atStart);
    const reading = visits.filter(({ step, ended }) => step.kind === "byte" && step.set !== NO_BYTE && !ended);
    const ways = reading.map(wayOf);
    // Each way leads to a position that may be as large as this one.
    const cost = visits.length * Math.max(1, ways.length >> 1);
    return lazyState(cost, constant(ways), {
      ending: visits.find(({ step }) => step.kind === "match")?.saves,
      mostRoutes: visits.reduce((most, { routes }) => Math.max(most, routes), 1),
    });
  }

  function wayOf({ step, saves, routes }: Visit): Way {
    const { set, next } = step as ByteStep;
    return {
      set,
      saves,
      routes,
      get to(): Position {
        return intern(known, next, () => positionAt(next, false));
      },
    };
  }

  return positionAt(entry, true);
}

/** Made out here, since a closure inside `positionAt` would keep every visit alive. */
function constant<Value>(value: Value): () => Value {
  return () => value;
}

/** In PCRE's order, each by the first route to it. A loop with its own stack, since a route can be thousands long. */
function visitsFrom(from: Step, atStart: boolean): Visit[] {
  const seen = { open: new Map<Step, Visit>(), ended: new Map<Step, Visit>() };
  const first: Visit = { step: from, saves: [], ended: false, onward: [], routes: 1 };
  const inOrder = [first];
  const finished: Visit[] = [];
  const trail = [first];
  for (let visit = trail.at(-1); visit; visit = trail.at(-1)) {
    const { step, onward } = visit;
    const next = stepsAfter(step, atStart)[onward.length];
    if (!next) {
      finished.push(visit);
      trail.pop();
      continue;
    }
    const ended = visit.ended || step.kind === "end";
    const saves = step.kind === "save" ? [...visit.saves, step.slot] : visit.saves;
    const reached = intern(ended ? seen.ended : seen.open, next, () => {
      const made: Visit = { step: next, saves, ended, onward: [], routes: 0 };
      inOrder.push(made);
      trail.push(made);
      return made;
    });
    onward.push(reached);
  }
  for (const { onward, routes } of finished.reverse()) for (const next of onward) next.routes += routes;
  return inOrder;
}

function stepsAfter(step: Step, atStart: boolean): Step[] {
  switch (step.kind) {
    case "fork":
      return [step.first, step.second];
    case "save":
    case "end":
      return [step.next];
    case "start":
      return atStart ? [step.next] : [];
    default:
      return [];
  }
}
