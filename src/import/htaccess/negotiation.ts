// From what each member of an audience gets, to the ordered branches that give them the same.
import type { Rule } from "../../model/rule.ts";
import { type Audience, IS_BROWSER, type Member, TAKES_ANYTHING, type Trait } from "./audience.ts";

/** What the original does with a request. */
export interface Outcome {
  readonly status: number;
  /** As `RedirectMatch` would hold it, with placeholders. */
  readonly target?: string;
  /** The Location itself, where `RedirectMatch` would send another. */
  readonly verbatim?: string;
  /** The first rule that acted. */
  readonly rule?: Rule;
  /** What the admin should know of this answer. */
  readonly caveat?: string;
}

/** No outcome means that the client goes on to later entries. */
export interface Verdict {
  readonly member: Member;
  readonly outcome?: Outcome;
}

export interface Choice {
  readonly trait: Trait;
  readonly outcome?: Outcome;
}

export interface Negotiation {
  readonly choices: readonly Choice[];
  /** For a client that takes no choice. */
  readonly fallback?: Outcome;
  /** Such a client gets 406 instead, unless it takes anything or says nothing. */
  readonly refuses: boolean;
}

export function negotiationFor({ traits, spareTraits }: Audience, verdicts: readonly Verdict[]): Negotiation {
  const silent = verdicts[0]?.outcome;
  const other = (verdicts[1] ?? verdicts[0])?.outcome;
  const refuses = other?.status === 406 && silent?.status !== 406;
  const plain: Negotiation = { choices: [], fallback: refuses ? silent : other, refuses };
  if (errorOf(plain, verdicts) === 0 && !refuses) return plain;

  let negotiation: Negotiation = { ...plain, choices: orderChoices(traits, verdicts) };
  for (const choice of negotiation.choices.toReversed()) {
    const shorter = { ...negotiation, choices: negotiation.choices.filter((kept) => kept !== choice) };
    if (!isOwnRule(choice, negotiation, other) && errorOf(shorter, verdicts) <= errorOf(negotiation, verdicts)) {
      negotiation = shorter;
    }
  }
  for (const trait of spareTraits) negotiation = withSpareChoice(negotiation, { trait, outcome: other }, verdicts);
  return negotiation;
}

export function sameOutcome(a: Outcome | undefined, b: Outcome | undefined): boolean {
  return a?.status === b?.status && a?.target === b?.target && a?.verbatim === b?.verbatim;
}

/** The members that would not get the original's answer. */
export function misserved(negotiation: Negotiation, verdicts: readonly Verdict[]): Verdict[] {
  return verdicts.filter(({ member, outcome }) => !sameOutcome(answerFor(negotiation, member), outcome));
}

/**
 * A real client may name a type that has a branch and still get what unknown types get, as where a condition looks only
 * at the start of the header. A choice for another type that it names takes it there, and is added where it helps most.
 */
function withSpareChoice(negotiation: Negotiation, choice: Choice, verdicts: readonly Verdict[]): Negotiation {
  const bearers = verdicts.filter(({ member }) => member.traits.has(choice.trait));
  if (errorOf(negotiation, bearers) === 0) return negotiation;
  return negotiation.choices
    .map((_, at) => ({ ...negotiation, choices: negotiation.choices.toSpliced(at, 0, choice) }))
    .reduceRight((best, longer) => (errorOf(longer, bearers) < errorOf(best, bearers) ? longer : best), negotiation);
}

/** Takes, again and again, the trait whose remaining bearers agree the most. */
function orderChoices(traits: readonly Trait[], verdicts: readonly Verdict[]): Choice[] {
  const choices: Choice[] = [];
  for (let left = verdicts; ; ) {
    const latest = choices.at(-1)?.outcome;
    const [best] = traits
      .flatMap((trait) => tally(trait, left) ?? [])
      .sort(
        (a, b) =>
          a.dissent - b.dissent ||
          Number(b.outcome?.rule === latest?.rule) - Number(a.outcome?.rule === latest?.rule) ||
          lineOf(a.outcome) - lineOf(b.outcome),
      );
    if (!best) return choices;
    choices.push({ trait: best.trait, outcome: best.outcome });
    left = left.filter(({ member }) => !member.traits.has(best.trait));
  }
}

/** What most bearers of the trait get, and the weight of those who get something else. */
function tally(trait: Trait, verdicts: readonly Verdict[]): (Choice & { dissent: number }) | undefined {
  const camps: { outcome?: Outcome; weight: number }[] = [];
  for (const { member, outcome } of verdicts) {
    if (!member.traits.has(trait)) continue;
    const camp = camps.find((known) => sameOutcome(known.outcome, outcome));
    if (camp) camp.weight += member.weight;
    else camps.push({ outcome, weight: member.weight });
  }
  const [most, ...others] = camps.sort((a, b) => b.weight - a.weight);
  return most && { trait, outcome: most.outcome, dissent: others.reduce((sum, { weight }) => sum + weight, 0) };
}

/** A choice that its author wrote a rule for is kept, even where the default says the same. */
function isOwnRule({ trait, outcome }: Choice, { fallback }: Negotiation, other?: Outcome): boolean {
  const named = trait !== IS_BROWSER && trait !== TAKES_ANYTHING;
  return named && outcome?.rule !== undefined && outcome.rule !== fallback?.rule && outcome.rule !== other?.rule;
}

function answerFor({ choices, fallback, refuses }: Negotiation, { traits, client }: Member): Outcome | undefined {
  const choice = choices.find(({ trait }) => traits.has(trait));
  if (choice) return choice.outcome;
  if (!refuses || !client.accept || traits.has(TAKES_ANYTHING)) return fallback;
  // An entry does not refuse `text/*` while it has a text to offer.
  const family = /^(\w+\/)\*$/.exec(client.accept)?.[1];
  const offer = family && choices.find(({ trait }) => trait.types.some((type) => type.startsWith(family)));
  return offer ? offer.outcome : { status: 406 };
}

function errorOf(negotiation: Negotiation, verdicts: readonly Verdict[]): number {
  return misserved(negotiation, verdicts).reduce((sum, { member }) => sum + member.weight, 0);
}

function lineOf(outcome?: Outcome): number {
  return outcome?.rule?.origin.line ?? Number.MAX_SAFE_INTEGER;
}
