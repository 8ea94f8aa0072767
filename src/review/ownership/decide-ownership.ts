import type { Impact } from "../../analysis/impact/impact.ts";
import type { Finding } from "../../checks/check.ts";
import { HOUSE_RULES } from "../../checks/house-rules.ts";
import type { Service } from "../../formats/format.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { quoteValue } from "../../text/quote.ts";
import { counted } from "../review.ts";
import { codeownersOf } from "./codeowners.ts";
import { folderNotes } from "./folders.ts";
import { altersOthers } from "./hand-written-needs.ts";
import { followInstructions } from "./instructions.ts";
import { adminReasons } from "./needs.ts";
import { ownersOf } from "./owners.ts";
import type { Consent, Owner, Ownership, Requirement } from "./ownership.ts";
import { lookedUp, type People, type Person, type Vote } from "./people.ts";
import { type Role, Roles } from "./roles.ts";
import { tally } from "./votes.ts";

export interface OwnershipInput {
  /** Owners, admins and policy come from here alone: a change must not grant itself anything. */
  readonly base: Service;
  readonly head: Service;
  readonly changedFiles: readonly string[];
  readonly findings: readonly Finding[];
  readonly impact?: Impact;
  readonly people: People;
}

const ADMIN_REASONS = new Map(HOUSE_RULES.map(({ id, adminReason }) => [id, adminReason]));

const PUSHES_HIDDEN =
  "GitHub does not show who pushed to this branch, as with a private or deleted fork. Check that it was the author.";

/** Says for each changed file who must agree, and whether they have. */
export function decideOwnership(facts: OwnershipInput): Ownership {
  const { base, changedFiles, people } = facts;
  const { admins } = base.settings;
  // Broken settings may have lost their list of admins, and write access must not stand in for it.
  const broken = base.faults.find((fault) => fault.file === SETTINGS_FILE && admins.length === 0);
  const roles = new Roles(admins, broken ? { ...people, writeAccess: undefined } : people);
  if (broken) roles.noteLookupFailure(quoteValue(SETTINGS_FILE), `line ${broken.line} has a fault`);
  if (people.registry && "unreadable" in people.registry)
    roles.noteLookupFailure("The registry", people.registry.unreadable);
  const codeowners = codeownersOf(base.tree, "");
  if ("unreadable" in codeowners) roles.noteLookupFailure("CODEOWNERS", codeowners.unreadable);

  const flagged = flaggedFiles(facts);
  const open = changedFiles.map((file) => requirementOf(file, facts, flagged, roles));
  const owners = open.flatMap((requirement) => requirement.owners);
  // An objection counts in doubt and an approval does not, so that a failed lookup never makes a change ready.
  const mayHold = (person: Person): boolean => roles.mayHaveSay(person, owners);
  const { approvals, holds, lapsed } = tally(people, ({ by, kind }) =>
    kind === "request-changes" ? mayHold(by) : Boolean(roles.asAdmin(by) ?? roles.asOwner(by, owners)),
  );
  const requirements = open.map(({ pushedByOthers: _, ...requirement }) => ({
    ...requirement,
    metBy: requirement.metBy ?? approvalOf(requirement, approvals, roles),
  }));
  const ownsAll = (person: Person): boolean =>
    open.length > 0 &&
    open.every(({ needs, owners }) => needs === "owner" && roles.asOwner(person, notGuessed(owners)));
  const isOwnersAlone = ownsAll(people.author) && pushersWithout(people, ownsAll).length === 0;
  const restsOnGuess = ({ metBy, owners }: Requirement): boolean =>
    metBy !== undefined &&
    metBy.how !== "author" &&
    !approvals.some(({ by }) => roles.asOwner(by, notGuessed(owners)) ?? roles.asAdmin(by));
  const byOwner = isOwnersAlone && !requirements.some(restsOnGuess);
  const pushedByOthers =
    open.some((requirement) => requirement.pushedByOthers) || (ownsAll(people.author) && !isOwnersAlone);
  if (people.pushers?.kind === "hidden" && open.some(({ metBy }) => metBy)) roles.lookupFailures.add(PUSHES_HIDDEN);
  const { holders, accepted } = followInstructions(people, {
    isAdmin: (person) => Boolean(roles.asAdmin(person)),
    ownsSome: (person) => Boolean(roles.asOwner(person, owners)),
    ownsAll,
    mayHold,
  });
  const heldByCommand = holders.map(({ login }) => login);
  return {
    author: people.author.login,
    requirements,
    ...(base.settings.handWritten && { folders: folderNotes(base, requirements, people.author, roles) }),
    admins,
    adminSource: admins.length > 0 ? "settings" : "write access",
    heldBy: [...new Set([...holds.map((vote) => vote.by.login), ...heldByCommand])],
    ...(people.instructions?.length ? { heldByCommand, acceptedInstructions: accepted } : {}),
    lapsed,
    ...(pushedByOthers && { pushedByOthers }),
    byOwner,
    unreadable: [...roles.lookupFailures],
  };
}

function notGuessed(owners: readonly Owner[]): Owner[] {
  return owners.filter(({ guessed }) => !guessed);
}

/** The changed files that introduce a warning, and those that waive one. */
interface FlaggedFiles {
  readonly warned: ReadonlySet<string>;
  readonly waiving: ReadonlySet<string>;
  /** The findings that only an admin may accept. */
  readonly forAdmins: readonly Finding[];
  /** Which file alters another namespace's answers is not known, so this holds for all. */
  readonly altersOthers: boolean;
}

function flaggedFiles({ base, changedFiles, findings, impact }: OwnershipInput): FlaggedFiles {
  const changed = new Set(changedFiles);
  const causesOf = (some: readonly Finding[]): ReadonlySet<string> => {
    const files = some.map(({ file }) => file);
    // A finding in a file that did not change was caused by one that did, and which one is not known.
    return files.every((file) => changed.has(file)) ? new Set(files) : changed;
  };
  return {
    warned: causesOf(counted(findings, "warning")),
    waiving: causesOf(counted(findings, "notice").filter(({ waived }) => waived !== undefined)),
    forAdmins: findings.filter(({ rule, introduced }) => introduced && ADMIN_REASONS.has(rule)),
    altersOthers: altersOthers(base, changedFiles, impact),
  };
}

function requirementOf(
  file: string,
  { base, head, impact, people }: OwnershipInput,
  flagged: FlaggedFiles,
  roles: Roles,
): Requirement & { readonly pushedByOthers: boolean } {
  const owners = ownersOf(base, file, lookedUp(people.registry));
  const forAdmins = adminReasons(base, head, file, people);
  const houseRules = new Set(flagged.forAdmins.filter((finding) => finding.file === file).map(({ rule }) => rule));
  for (const rule of houseRules) forAdmins.push(ADMIN_REASONS.get(rule) ?? rule);
  if (impact && impact.unproven.length > 0) forAdmins.push("its effect on PURLs could not be proven");
  if (flagged.altersOthers && forAdmins.length === 0) forAdmins.push("it changes the PURLs of another namespace too");
  const needs = forAdmins.length > 0 || owners.length === 0 ? "admin" : "owner";

  const warned = flagged.warned.has(file);
  // Otherwise an owner could dismiss a warning about their own change.
  const waives = flagged.waiving.has(file);

  const asOwner = roles.asOwner(people.author, owners);
  const asAdmin = roles.asAdmin(people.author);
  const { secondAdmin } = base.settings.policy;
  const roleToActAlone = (person: Person): Role | undefined =>
    (needs === "owner" && !warned && !waives ? roles.asOwner(person, owners) : undefined) ??
    (secondAdmin ? undefined : roles.asAdmin(person));
  const own = roleToActAlone(people.author);
  // The author's rights cover the change only if everyone who pushed to it could have made it alone.
  const outsiders = own ? pushersWithout(people, roleToActAlone) : [];
  const reasons = [
    ...forAdmins,
    ...(forAdmins.length > 0 || asOwner
      ? []
      : [owners.length > 0 ? "the author is not one of its owners" : "it has no owner yet"]),
    ...(warned ? ["it has a warning"] : []),
    ...(waives ? ["it waives a warning"] : []),
    ...(asAdmin && !own ? ["the settings ask for a second admin"] : []),
    ...outsiders,
  ];
  const idspace = (base.readings.get(file) ?? head.readings.get(file))?.namespace?.idspace.value;
  const pushedByOthers = outsiders.length > 0;
  const metBy = pushedByOthers ? undefined : consent(people.author, "author", own);
  return { file, idspace, needs, reasons, owners, metBy, pushedByOthers };
}

/** The pushes by people who lack a right, in words that follow "because". */
function pushersWithout({ pushers }: People, hasRight: (person: Person) => unknown): string[] {
  if (pushers?.kind === "incomplete") return ["GitHub's log does not say who made every push to it"];
  const others = pushers?.kind === "known" ? pushers.others : [];
  return others.filter((person) => !hasRight(person)).map(({ login }) => `${quoteValue(login)} pushed to it`);
}

function approvalOf({ needs, owners }: Requirement, approvals: readonly Vote[], roles: Roles): Consent | undefined {
  const consents = approvals.map(({ by, via }) =>
    consent(by, via, (needs === "owner" ? roles.asOwner(by, owners) : undefined) ?? roles.asAdmin(by)),
  );
  return consents.find((given) => given !== undefined);
}

function consent({ login }: Person, how: Consent["how"], role: Role | undefined): Consent | undefined {
  return role && { login, how, ...role };
}
