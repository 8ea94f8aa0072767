import type { Principal } from "../../model/namespace.ts";
import { quoteValue } from "../../text/quote.ts";
import type { Consent, Owner } from "./ownership.ts";
import { lookedUp, type People, type Person } from "./people.ts";

export type Role = Pick<Consent, "role" | "source">;

/** Says who is an admin or an owner. A lookup that fails grants nothing, and is noted in `lookupFailures`. */
export class Roles {
  readonly lookupFailures: Set<string> = new Set();

  constructor(
    private readonly admins: readonly Principal[],
    private readonly people: People,
  ) {}

  asAdmin(person: Person): Role | undefined {
    if (this.admins.length > 0) {
      return this.admins.some((admin) => this.is(person, admin)) ? { role: "admin", source: "settings" } : undefined;
    }
    const access = this.people.writeAccess?.get(person.login.toLowerCase());
    if (access && "unreadable" in access)
      this.noteLookupFailure(`Whether ${quoteValue(person.login)} has write access`, access.unreadable);
    return lookedUp(access) ? { role: "admin", source: "write access" } : undefined;
  }

  asOwner(person: Person, owners: readonly Owner[]): Role | undefined {
    const owner = owners.find(({ principal }) => this.is(person, principal));
    return owner && { role: "owner", source: owner.source };
  }

  /** Whether this person is an admin or an owner, or could be one through a lookup that failed. */
  mayHaveSay(person: Person, owners: readonly Owner[]): boolean {
    if (this.asAdmin(person) ?? this.asOwner(person, owners)) return true;
    const access = this.admins.length > 0 ? undefined : this.people.writeAccess?.get(person.login.toLowerCase());
    const teams = [...this.admins, ...owners.map(({ principal }) => principal)].map((principal) =>
      principal.kind === "team" ? this.people.teams?.get(principal.slug.toLowerCase()) : undefined,
    );
    return [access, ...teams].some((lookup) => lookup !== undefined && "unreadable" in lookup);
  }

  noteLookupFailure(source: string, cause: string): void {
    this.lookupFailures.add(`${source} could not be read (${cause}), so it grants nothing.`);
  }

  private is(person: Person, principal: Principal): boolean {
    if (principal.kind === "team") {
      const members = this.people.teams?.get(principal.slug.toLowerCase()) ?? { unreadable: "GitHub was not asked" };
      if ("value" in members) return members.value.some((member) => samePerson(member, person));
      this.noteLookupFailure(`The team ${quoteValue(principal.slug)}`, members.unreadable);
      return false;
    }
    if (principal.id === undefined) return samePerson(principal, person);
    // Ids are compared, because an id survives a renaming and does not pass to a stranger who takes the old login.
    if (principal.id !== person.id && principal.login.toLowerCase() === person.login.toLowerCase()) {
      const found =
        person.id === undefined ? "that account's id is not known here" : `that login now has the id ${person.id}`;
      this.lookupFailures.add(
        `${quoteValue(principal.login)} is pinned to the id ${principal.id}, and ${found}, so it grants nothing.`,
      );
    }
    return principal.id === person.id;
  }
}

export function samePerson(a: Person, b: Person): boolean {
  return a.id !== undefined && b.id !== undefined ? a.id === b.id : a.login.toLowerCase() === b.login.toLowerCase();
}
