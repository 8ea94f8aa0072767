import type { Service } from "../formats/format.ts";
import { loadService } from "../formats/load-service.ts";
import { resolve } from "../model/resolve.ts";
import type { Routing } from "../model/routing.ts";
import { writtenOrigin } from "../model/rule.ts";
import { changedPaths } from "../model/tree.ts";
import { pathOfPurl } from "../model/typed-purl.ts";
import type { Questions } from "../review/ownership/people.ts";
import { type ReachedChange, readReached } from "../review/reach.ts";
import { questionsFor, reviewTree, withAdvice } from "../review/review-change.ts";
import { lookUpRegistry } from "../sources/registry.ts";
import { withSettings } from "../sources/settings-file.ts";
import type {
  AnswerWithOrigin,
  Evaluation,
  EvaluationInput,
  Evaluator,
  OnlineOptions,
  PurlComparison,
  Trees,
} from "./evaluator.ts";

interface Sides {
  readonly base: Service;
  readonly head: Service;
}

interface ReadChange extends ReachedChange {
  readonly trees: Trees;
  readonly changedFiles: readonly string[];
}

/** Runs the review on the calling thread. It reads only the project files that a change can reach, until more are needed. */
export class LocalEvaluator implements Evaluator {
  /** An earlier base, whose unchanged files need not be read again. */
  private warm?: Service;
  /** The last change, since one review asks about it several times. */
  private last?: ReadChange;

  /** `settingsFile` stands in for the settings on both sides of a change. */
  constructor(
    private readonly advice: OnlineOptions,
    private readonly settingsFile?: string,
  ) {}

  async questions(trees: Trees): Promise<Questions> {
    const { base, changedFiles } = this.read(trees);
    return questionsFor(base, changedFiles);
  }

  async decide({ people, purls, known, ...given }: EvaluationInput): Promise<Evaluation> {
    const { online, allowPrivate } = this.advice;
    const { trees, base, head: headTree, omitted, changedFiles } = this.read(given);
    const { policy } = base.settings;
    const registry = await lookUpRegistry(base.settings, trees.base, { allowPrivate });
    const input = { base, omitted, changedFiles, known, people: { ...people, registry } };
    const { review, head } = reviewTree(headTree, input);
    if (!head) return { review, policy, resolved: new Map() };

    // A command may ask about any PURL, and an ontology may import any.
    const whole = omitted?.outlines.length ? this.wholeOnDemand(trees, { base, head }) : { base, head };
    const resolved = new Map(purls.map((purl) => [purl, compare(whole, purl)]));
    if (!online) return { review, policy, resolved };
    const { adviseOnline } = await import("../monitor/advise.ts");
    const advice = await adviseOnline(base, head, changedFiles, { allowPrivate, known, whole });
    return { review: withAdvice(review, advice), policy, resolved };
  }

  private read({ base, head }: Trees): ReadChange {
    const trees = { base: withSettings(base, this.settingsFile), head: withSettings(head, this.settingsFile) };
    // A worker is sent a new copy of the trees each time, so they are compared by content.
    const { last } = this;
    const isAsBefore = (side: keyof Trees): boolean =>
      changedPaths(last?.trees[side] ?? new Map(), trees[side]).length === 0;
    if (last && isAsBefore("base") && isAsBefore("head")) return last;
    const changedFiles = changedPaths(trees.base, trees.head);
    this.last = { ...readReached(trees, changedFiles, this.warm), trees, changedFiles };
    this.keepWarm(this.last.base);
    return this.last;
  }

  private wholeOnDemand(trees: Trees, reached: Sides): Sides {
    let base: Service | undefined;
    let head: Service | undefined;
    const readBase = (): Service => (base ??= this.keepWarm(loadService(trees.base, this.warm)));
    const readHead = (): Service => (head ??= loadService(trees.head, readBase()));
    return { base: onDemand(reached.base, readBase), head: onDemand(reached.head, readHead) };
  }

  /** A part of a repository does not replace a larger part. Services share one settings object only if they share files. */
  private keepWarm(base: Service): Service {
    const { warm } = this;
    if (warm?.settings !== base.settings || base.readings.size >= warm.readings.size) this.warm = base;
    return base;
  }
}

/** The whole of the service that `part` is a part of. It is read when something first looks at its files or rules. */
function onDemand(part: Service, read: () => Service): Service {
  return {
    settings: part.settings,
    format: part.format,
    get tree(): Service["tree"] {
      return read().tree;
    },
    get namespaces(): Service["namespaces"] {
      return read().namespaces;
    },
    get readings(): Service["readings"] {
      return read().readings;
    },
    get faults(): Service["faults"] {
      return read().faults;
    },
    routing: {
      origin: part.routing.origin,
      get folders(): Routing["folders"] {
        return read().routing.folders;
      },
      get aliases(): Routing["aliases"] {
        return read().routing.aliases;
      },
    },
  };
}

function compare({ base, head }: Sides, purl: string): PurlComparison {
  const path = pathOfPurl(base, purl);
  return { path, before: answerWithOrigin(base, path), after: answerWithOrigin(head, path) };
}

function answerWithOrigin({ routing }: Service, path: string): AnswerWithOrigin {
  const { status, location, rule } = resolve(routing, { path });
  const origin = writtenOrigin(rule);
  return { status, location, place: origin && `${origin.file}:${origin.line}` };
}
