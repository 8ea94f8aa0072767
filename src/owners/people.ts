// Joins the signatures of one person. Uncertain ones are left apart, since a wrong join would hand one
// person's projects to another's login.
import { type Account, accountOf } from "../sources/history.ts";
import type { Signature } from "./history.ts";
import { type Name, namesAgree, namesClash, parseName } from "./names.ts";

/** Signatures that are known to belong to one person. */
export interface Identity {
  readonly spellings: readonly Signature[];
  readonly account?: Account;
}

export interface Contributor {
  readonly spellings: readonly Signature[];
  /** Only ever from a no-reply address or the registry. */
  readonly account?: Account;
}

interface SignatureGroup {
  readonly identities: readonly Identity[];
  readonly accounts: readonly Account[];
  readonly id?: number;
  readonly names: readonly Name[];
  readonly mailboxes: readonly string[];
}

type Relation = (a: SignatureGroup, b: SignatureGroup) => boolean;

/** Default and catch-all addresses, which many people share. */
const SHARED_ADDRESS = /^(?:no-?reply|none|nobody|unknown|you|your[._-]?email|root|user|devnull)@|\.\(none\)$|^[^@]*$/i;
const BOT_NAME =
  /\[bot\]|(?:^|[-_])bot$|^(?:github[ -]actions?|dependabot|renovate|travis(?:[ -]ci)?|jenkins)\b|\b(?:ci|release|build|deploy|update) bot$/i;
const BOT_EMAIL = /\[bot\]|^actions?@github\.com$|^(?:[^@]*[-_])?bot@/i;

export function isBot({ name, email }: Signature): boolean {
  return BOT_NAME.test(name) || BOT_EMAIL.test(email);
}

/** The person behind each identity. Give the newest first: an account that was renamed goes by its latest login. */
export function peopleOf(identities: readonly Identity[]): Map<Identity, Contributor> {
  const singles = identities.map((identity) => groupOf([identity]));
  const shared = sharedMailboxes(identities);
  // The strongest evidence is applied first, so that it can rule out a join on weaker evidence.
  const byId = join(singles, (a, b) => a.id !== undefined && a.id === b.id);
  const byAccount = join(byId, sameAccount);
  const byMailbox = join(byAccount, (a, b) => sameMailbox(a, b, shared));
  const people = new Map<Identity, Contributor>();
  for (const group of join(byMailbox, sameName, (a, b) => differ(a, b) || !sameName(a, b))) {
    const members = identities.filter((identity) => group.identities.includes(identity));
    const { accounts, id } = groupOf(members);
    const spellings = new Map(members.flatMap((each) => each.spellings).map((each) => [JSON.stringify(each), each]));
    const account = accounts[0] && { login: accounts[0].login, id };
    const person = { spellings: [...spellings.values()], account };
    for (const member of members) people.set(member, person);
  }
  return people;
}

/** Joins groups that match, except one that matches two different people, as `J. Smith` might. */
function join(groups: readonly SignatureGroup[], alike: Relation, apart: Relation = differ): SignatureGroup[] {
  const candidates = new Map(groups.map((a) => [a, groups.filter((b) => a !== b && alike(a, b) && !differ(a, b))]));
  const isClear = (group: SignatureGroup): boolean =>
    (candidates.get(group) ?? []).every((a, index, all) => all.slice(index + 1).every((b) => !apart(a, b)));
  const waiting = new Set(groups.filter(isClear));
  const joined = groups.filter((group) => !waiting.has(group));
  for (const first of waiting) {
    const members = [first];
    waiting.delete(first);
    for (const member of members) {
      for (const other of candidates.get(member) ?? []) {
        if (!members.some((each) => differ(each, other)) && waiting.delete(other)) members.push(other);
      }
    }
    joined.push(groupOf(members.flatMap(({ identities }) => identities)));
  }
  return joined;
}

function groupOf(identities: readonly Identity[]): SignatureGroup {
  const spellings = identities.flatMap((identity) => identity.spellings);
  const accounts = [...spellings.map(accountOf), ...identities.map(({ account }) => account)].filter(
    (account) => account !== undefined,
  );
  return {
    identities,
    accounts,
    id: accounts.find(({ id }) => id !== undefined)?.id,
    names: spellings.flatMap(({ name }) => parseName(name) ?? []),
    mailboxes: spellings.map(({ email }) => email.toLowerCase()).filter((email) => !SHARED_ADDRESS.test(email)),
  };
}

/** Ids are compared where they are known, because a login can pass from one account to another. */
function sameAccount(a: SignatureGroup, b: SignatureGroup): boolean {
  if (a.id !== undefined && b.id !== undefined) return a.id === b.id;
  return anyPair(a.accounts, b.accounts, (x, y) => x.login.toLowerCase() === y.login.toLowerCase());
}

function differ(a: SignatureGroup, b: SignatureGroup): boolean {
  return a.accounts.length > 0 && b.accounts.length > 0 && !sameAccount(a, b);
}

function sameMailbox(a: SignatureGroup, b: SignatureGroup, shared: ReadonlySet<string>): boolean {
  return anyPair(a.mailboxes, b.mailboxes, (x, y) => x === y && !shared.has(x));
}

function sameName(a: SignatureGroup, b: SignatureGroup): boolean {
  const relatives = (x: Name, y: Name): boolean => x.surname === y.surname && !namesAgree(x, y);
  return anyPair(a.names, b.names, namesAgree) && !anyPair(a.names, b.names, relatives);
}

/** Addresses under which plainly different people sign, such as a laboratory's. */
function sharedMailboxes(identities: readonly Identity[]): Set<string> {
  const named = identities
    .flatMap(({ spellings }) => spellings)
    .flatMap(({ name, email }) => {
      const parsed = parseName(name);
      return parsed ? [{ name: parsed, mailbox: email.toLowerCase() }] : [];
    });
  const shared = named.filter((a) => named.some((b) => a.mailbox === b.mailbox && namesClash(a.name, b.name)));
  return new Set(shared.map(({ mailbox }) => mailbox));
}

function anyPair<T>(a: readonly T[], b: readonly T[], test: (x: T, y: T) => boolean): boolean {
  return a.some((x) => b.some((y) => test(x, y)));
}
