import type { Finding } from "../../checks/check.ts";
import { code } from "../../config/problem.ts";
import { SETTINGS_FILE } from "../../config/settings.ts";
import type { Service } from "../../routing/service.ts";
import type { Impact } from "../review.ts";
import { counted } from "../verdict.ts";
import { codeownersOf } from "./codeowners.ts";
import { adminReasons } from "./needs.ts";
import { ownersOf } from "./owners.ts";
import type { Consent, Ownership, Requirement } from "./ownership.ts";
import type { People, Person, Vote } from "./people.ts";
import { type Role, Roles } from "./roles.ts";
import { tally } from "./votes.ts";

export interface Case {
  /** Owners, admins and policy come from here alone: a change must not grant itself anything. */
  readonly base: Service;
  readonly head: Service;
  readonly changedFiles: readonly string[];
  readonly findings: readonly Finding[];
  readonly impact?: Impact;
  readonly people: People;
}

/** Says for each changed file who must agree, and whether they have. */
export function judgeOwnership(facts: Case): Ownership {
  const { base, changedFiles, people } = facts;
  const { admins } = base.settings;
  // Broken settings may have lost their list of admins, and write access must not stand in for it.
  const broken = base.faults.find((fault) => fault.file === SETTINGS_FILE && admins.length === 0);
  const roles = new Roles(admins, broken ? { ...people, writeAccess: undefined } : people);
  if (broken) roles.doubt(code(SETTINGS_FILE), `line ${broken.line} has a fault`);
  if (people.registry && "unreadable" in people.registry) roles.doubt("The registry", people.registry.unreadable);
  const codeowners = codeownersOf(base.tree, "");
  if ("unreadable" in codeowners) roles.doubt("CODEOWNERS", codeowners.unreadable);

  const open = changedFiles.map((file) => requirementOf(file, facts, roles));
  const owners = open.flatMap((requirement) => requirement.owners);
  const { approvals, holds, lapsed } = tally(people, ({ by }) =>
    Boolean(roles.asAdmin(by) ?? roles.asOwner(by, owners)),
  );
  const requirements = open.map((requirement) => ({
    ...requirement,
    metBy: requirement.metBy ?? approvalOf(requirement, approvals, roles),
  }));
  return {
    author: people.author.login,
    requirements,
    admins,
    adminSource: admins.length > 0 ? "settings" : "write access",
    heldBy: holds.map((vote) => vote.by.login),
    lapsed,
    byOwner:
      open.length > 0 && open.every(({ needs, owners }) => needs === "owner" && roles.asOwner(people.author, owners)),
    unreadable: [...roles.doubts],
  };
}

function requirementOf(
  file: string,
  { base, head, changedFiles, findings, impact, people }: Case,
  roles: Roles,
): Requirement {
  const registry = people.registry && "value" in people.registry ? people.registry.value : undefined;
  const owners = ownersOf(base, file, registry);
  const forAdmins = adminReasons(base, head, file, people);
  if (impact && impact.unproven.length > 0) forAdmins.push("its effect on PURLs could not be proven");
  const needs = forAdmins.length > 0 || owners.length === 0 ? "admin" : "owner";

  // A warning in a file that did not change was caused by one that did, and which one is not known.
  const concerns = (finding: Finding): boolean => finding.file === file || !changedFiles.includes(finding.file);
  const warned = counted(findings, "warning").some(concerns);
  // Otherwise an owner could wave their own warning through.
  const waives = counted(findings, "notice").some((finding) => finding.waived !== undefined && finding.file === file);

  const asOwner = roles.asOwner(people.author, owners);
  const asAdmin = roles.asAdmin(people.author);
  const { secondAdmin } = base.settings.policy;
  const own = (needs === "owner" && !warned && !waives ? asOwner : undefined) ?? (secondAdmin ? undefined : asAdmin);
  const reasons = [
    ...forAdmins,
    ...(forAdmins.length > 0 || asOwner
      ? []
      : [owners.length > 0 ? "the author is not one of its owners" : "it has no owner yet"]),
    ...(warned ? ["it has a warning"] : []),
    ...(waives ? ["it waives a warning"] : []),
    ...(asAdmin && !own ? ["the settings ask for a second admin"] : []),
  ];
  const idspace = (base.readings.get(file) ?? head.readings.get(file))?.project?.idspace.value;
  return { file, idspace, needs, reasons, owners, metBy: consent(people.author, "author", own) };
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
