import type { Service } from "../../formats/format.ts";
import type { Registry } from "../../formats/registry.ts";
import { nameOf, type Principal } from "../../model/namespace.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { ownersOf } from "../../review/ownership/owners.ts";
import { lookUpRegistry } from "../../sources/registry.ts";
import { count, firstFew, quoteValue } from "../../text/quote.ts";
import { hasWriteAccess, membersOf } from "../gather/people.ts";
import { type Account, lookUpId, lookUpLogins } from "./accounts.ts";
import {
  type Diagnosis,
  type Installation,
  ok,
  orOk,
  orUnchecked,
  problem,
  quoteAll,
  unchecked,
  warning,
} from "./diagnosis.ts";
import { reviewUses } from "./read-workflows.ts";

/** An owner, admin or reviewer, with every place that names them. */
interface Named {
  readonly principal: Principal;
  readonly places: Set<string>;
  /** Only ever read from prose. */
  guessed: boolean;
}

const MAX_LISTED = 3;

export async function checkOwners(installation: Installation, allowPrivate: boolean): Promise<Diagnosis[]> {
  const { service } = installation;
  const registry = await lookUpRegistry(service.settings, service.tree, { allowPrivate });
  const named = everyoneNamed(service, registry && "value" in registry ? registry.value : undefined);
  const users = named.filter(({ principal }) => principal.kind === "user");
  const found = [...(await checkLogins(installation, users))];
  if (registry && "unreadable" in registry) {
    const fix = `Check \`registry\` in \`${SETTINGS_FILE}\`. While it cannot be read, its contacts own nothing.`;
    found.push(unchecked("The owners in the registry", quoteValue(registry.unreadable), fix));
  }
  for (const team of named.filter(({ principal }) => principal.kind === "team")) {
    found.push(...(await checkTeam(installation, team)));
  }
  return [...found, ...(await orUnchecked("Whether the admins have write access", checkAdmins(installation)))];
}

function everyoneNamed(service: Service, registry: Registry | undefined): Named[] {
  const { settings, format, readings } = service;
  const named = new Map<string, Named>();
  const add = (principal: Principal, place: string, guessed: boolean = false): void => {
    const key = `${nameOf(principal).toLowerCase()} ${principal.kind === "user" && principal.id}`;
    const entry = named.get(key) ?? { principal, places: new Set(), guessed };
    entry.guessed &&= guessed;
    entry.places.add(place);
    named.set(key, entry);
  };
  for (const principal of [...settings.admins, ...(settings.policy.reviewers ?? [])])
    add(principal, quoteValue(SETTINGS_FILE));
  // A folder's README can name its maintainers although the folder has no rules of its own.
  const files = settings.handWritten ? service.tree.keys() : readings.keys();
  const ids = new Set([...files].flatMap((file) => format.namespaceOf(settings, file) ?? []));
  for (const file of Array.from(ids, (id) => format.fileOf(settings, id))) {
    for (const { principal, source, listedAt, guessed } of ownersOf(service, file, registry)) {
      if (source === "parent namespace") continue;
      const isElsewhere = source === "registry" || source === "CODEOWNERS";
      const place = quoteValue(listedAt ? `${listedAt.file}:${listedAt.line}` : file);
      add(principal, isElsewhere ? `${source === "registry" ? "the registry" : source} for ${place}` : place, guessed);
    }
  }
  return [...named.values()];
}

async function checkLogins(installation: Installation, users: readonly Named[]): Promise<readonly Diagnosis[]> {
  const loginOf = ({ principal }: Named): string => nameOf(principal).toLowerCase();
  const accounts = await lookUpLogins(installation.remote, [...new Set(users.map(loginOf))]);
  const found: Diagnosis[] = [];
  const unanswered: string[] = [];
  for (const user of users) {
    const account = accounts.get(loginOf(user));
    if (account === undefined) unanswered.push(quoteValue(nameOf(user.principal)));
    else found.push(...(await checkAccount(installation, user, account)));
  }
  if (unanswered.length > 0) {
    const subject = `The ${count(unanswered.length, "login")} ${firstFew(unanswered, MAX_LISTED)}`;
    found.push(unchecked(subject, "GitHub gave no answer", "Run the doctor again, with a token."));
  }
  return orOk(
    found,
    users.length > 0
      ? `Found ${count(accounts.size, "login")} of owners and admins on GitHub, and none is missing.`
      : "No login is named as an owner or admin.",
  );
}

async function checkAccount(
  { remote }: Installation,
  { principal, places, guessed }: Named,
  account: Account | null,
): Promise<Diagnosis[]> {
  const who = `${quoteValue(nameOf(principal))}, named in ${firstFew([...places], MAX_LISTED)},`;
  const id = principal.kind === "user" ? principal.id : undefined;
  if (id !== undefined && id !== account?.id) {
    const pinned = await lookUpId(remote, id);
    if (pinned === undefined) return [unchecked(`${who} with the id ${id},`, "GitHub gave no answer")];
    if (pinned === null)
      return [problem(`${who} is pinned to the id ${id}, which no account has.`, "Remove or replace that entry.")];
    const fix = `If that is the same person, write ${quoteValue(pinned.login)}. If not, correct the id, since the id has the rights.`;
    return [warning(`${who} is pinned to the id ${id}, whose login is ${quoteValue(pinned.login)}.`, fix)];
  }
  if (account === null) {
    const fix = guessed
      ? "Correct it, or name the folder's owners on an `# owners:` line."
      : "Remove or correct it, and pin logins to their numeric ids.";
    return [(guessed ? warning : problem)(`${who} does not exist. Whoever registers that login gets its rights.`, fix)];
  }
  // Prose often mentions an organisation, which is harmless.
  if (!account.isOrganisation || guessed) return [];
  return [warning(`${who} is an organisation, which cannot approve.`, "Name a person, or a team as `org/team`.")];
}

async function checkTeam(
  { remote, workflows }: Installation,
  { principal, places }: Named,
): Promise<readonly Diagnosis[]> {
  const team = `team ${quoteValue(nameOf(principal))}, named in ${firstFew([...places], MAX_LISTED)}`;
  const uses = reviewUses(workflows);
  if (uses.length > 0 && !uses.some(({ hasOwnToken }) => hasOwnToken)) {
    const fix = "Name its members, use the app, or give an app's token that may read members as `github-token`.";
    return [problem(`A workflow's own token can neither read nor notify the ${team}.`, fix)];
  }
  const members = membersOf(remote, nameOf(principal)).then(({ length }) => [
    length > 0
      ? ok(`The ${team}, has ${count(length, "member")}.`)
      : warning(`The ${team}, is empty.`, "Add a member."),
  ]);
  const fix = "GitHub answers alike for a missing team and a hidden one. Use a token that may read members.";
  return orUnchecked(`The ${team},`, members, fix);
}

async function checkAdmins({ remote, service }: Installation): Promise<Diagnosis[]> {
  const logins = service.settings.admins.flatMap((admin) => (admin.kind === "user" ? admin.login : []));
  const accounts = await lookUpLogins(remote, logins);
  const without: string[] = [];
  for (const login of logins.filter((each) => accounts.get(each) !== null)) {
    if (!(await hasWriteAccess(remote, login))) without.push(login);
  }
  if (without.length === 0) return [];
  const message = `These admins have no write access, so they can approve but not merge: ${quoteAll(without)}.`;
  return [warning(message, "Add them as collaborators. GitHub also refuses to request a review from anyone else.")];
}
