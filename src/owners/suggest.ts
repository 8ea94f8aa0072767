import { groupBy } from "../cache.ts";
import type { Service } from "../formats/format.ts";
import type { Registry, RegistryEntry } from "../formats/registry.ts";
import { type Namespace, nameOf } from "../model/namespace.ts";
import { ownersOf } from "../review/ownership/owners.ts";
import type { Account } from "../sources/history.ts";
import type { Commit, Signature } from "./history.ts";
import { type Contributor, type Identity, isBot, peopleOf } from "./people.ts";

export interface OwnerSuggestion {
  readonly project: string;
  readonly file: string;
  /** The owners that the repository already names. */
  readonly owners: readonly string[];
  /** The logins in the prose of a hand-written folder. An `# owners:` line overrides them. */
  readonly guessed?: readonly string[];
  readonly proposed: readonly (Candidate & Account)[];
  /** People who would be proposed, but whose login is unknown. */
  readonly unidentified: readonly Candidate[];
}

export interface Candidate {
  /** The registry names them as the project's contact. */
  readonly contact: boolean;
  /** The README or a comment names them. */
  readonly listed?: boolean;
  readonly work?: Work;
  readonly spellings: readonly Signature[];
}

/** Commits by bots, and commits that change many projects at once, are not counted. */
export interface Work {
  readonly commits: number;
  /** Everyone's commits to the file. */
  readonly of: number;
  readonly first: string;
  readonly last: string;
  readonly created: boolean;
}

/** A commit to this many files is housekeeping, and someone who has edited this many is probably an admin. */
const MANY_PROJECTS = 10;

export function suggestOwners(repository: Service, history: readonly Commit[], registry?: Registry): OwnerSuggestion[] {
  const projects = repository.namespaces.filter(({ shared }) => !shared);
  const human = history.filter(({ author }) => !author.some(isBot));
  const entryOf = ({ id }: Namespace): RegistryEntry | undefined => registry?.get(id.toLowerCase());
  const { authorOf, contactOf } = identify(
    human,
    projects.flatMap((project) => entryOf(project) ?? []),
  );
  const commits = human.filter((commit) => !isBulkCommit(commit, projects.length));
  const byAuthor = groupBy(commits, authorOf);
  const editsMany = (person: Contributor): boolean =>
    new Set(byAuthor.get(person)?.flatMap(({ files }) => files)).size >= MANY_PROJECTS;

  return projects.map((project) => {
    const own = commits.filter(({ files }) => files.includes(project.file));
    const contact = contactOf(entryOf(project));
    const people = new Set([...(contact ? [contact] : []), ...own.map(authorOf)]);
    const listed = new Set(guessedOwners(repository, project.file).map((login) => login.toLowerCase()));
    const candidates = [...people].flatMap((person) => {
      const theirs = own.filter((commit) => authorOf(commit) === person);
      const work = workOf(theirs, own.length, project.file);
      const isContact = person === contact;
      const isListed = listed.has(person.account?.login.toLowerCase() ?? "");
      if (!isContact && !isListed && !(work && maintains(work, editsMany(person)))) return [];
      const { account, spellings } = person;
      return { ...account, contact: isContact, ...(isListed && { listed: true }), work, spellings };
    });
    return suggestionFor(repository, project, candidates);
  });
}

function guessedOwners(repository: Service, file: string): string[] {
  return ownersOf(repository, file).flatMap(({ principal, guessed }) => (guessed ? nameOf(principal) : []));
}

function identify(
  commits: readonly Commit[],
  entries: readonly RegistryEntry[],
): { authorOf(commit: Commit): Contributor; contactOf(entry?: RegistryEntry): Contributor | undefined } {
  const keyOf = ({ author }: Commit): string => JSON.stringify(author);
  const authors = new Map<string, Identity>(commits.map((commit) => [keyOf(commit), { spellings: commit.author }]));
  const contacts = new Map(entries.map((entry) => [entry, identityOf(entry)]));
  const people = peopleOf([...authors.values(), ...contacts.values()].filter((identity) => identity !== undefined));
  const personOf = (identity?: Identity): Contributor | undefined => identity && people.get(identity);
  return {
    authorOf: (commit) => personOf(authors.get(keyOf(commit))) ?? { spellings: commit.author },
    contactOf: (entry) => entry && personOf(contacts.get(entry)),
  };
}

function identityOf({
  contact,
  contactName: name = "",
  contactEmail: email = "",
}: RegistryEntry): Identity | undefined {
  const spellings = name || email ? [{ name, email }] : [];
  if (contact === undefined) return spellings.length > 0 ? { spellings } : undefined;
  return { spellings, account: { login: contact } };
}

function isBulkCommit({ breadth }: Commit, projects: number): boolean {
  return breadth >= MANY_PROJECTS || (breadth >= 3 && breadth > projects / 2);
}

function workOf(commits: readonly Commit[], of: number, file: string): Work | undefined {
  const dates = commits.map(({ date }) => date).sort();
  const [first, last] = [dates[0], dates.at(-1)];
  if (first === undefined || last === undefined) return undefined;
  return { commits: commits.length, of, first, last, created: commits.some(({ created }) => created.includes(file)) };
}

/** A single edit does not make someone an owner, and nor do a few edits by someone who helps with many projects. */
function maintains({ commits, of, created }: Work, editsMany: boolean): boolean {
  const share = commits / of;
  if (editsMany) return commits >= 3 && share > 0.5;
  return commits >= 2 ? share >= 0.2 : created && share >= 1 / 3;
}

function suggestionFor(
  repository: Service,
  { id, file }: Namespace,
  candidates: readonly (Candidate & Partial<Account>)[],
): OwnerSuggestion {
  const owners = ownersOf(repository, file).flatMap(({ principal, guessed }) => (guessed ? [] : principal));
  const isOwner = ({ login, id }: Account): boolean =>
    owners.some(
      (owner) =>
        nameOf(owner).toLowerCase() === login.toLowerCase() || (id !== undefined && "id" in owner && owner.id === id),
    );
  const ranked = candidates.toSorted(
    (a, b) => Number(b.contact) - Number(a.contact) || (b.work?.commits ?? 0) - (a.work?.commits ?? 0),
  );
  return {
    project: id,
    file,
    owners: owners.map(nameOf),
    ...(repository.settings.handWritten && { guessed: guessedOwners(repository, file) }),
    proposed: ranked
      .filter((each): each is Candidate & Account => each.login !== undefined)
      .filter((each) => !isOwner(each)),
    unidentified: ranked.filter(({ login }) => login === undefined),
  };
}
