import type { NamedOwners, Service } from "../../formats/format.ts";
import type { Registry } from "../../formats/registry.ts";
import { ancestorsOf, nameOf, type Principal } from "../../model/namespace.ts";
import { codeownersOf } from "./codeowners.ts";
import type { Owner, OwnerSource } from "./ownership.ts";
import { lookedUp } from "./people.ts";

/** The owners of a project file, from every source, with those of the namespaces above it. Other files have none. */
export function ownersOf(service: Service, file: string, registry?: Registry): Owner[] {
  const { settings } = service;
  const id = service.format.namespaceOf(settings, file);
  if (id === undefined || id === settings.sharedFile) return [];
  const owners: Owner[] = [];
  let isOverridden = false;
  // The shared file is the admins', and is no parent of the files in a folder of its name.
  for (const each of [id, ...ancestorsOf(id).filter((parent) => parent !== settings.sharedFile)]) {
    const named = service.format.ownersIn(service, each);
    const direct = directOwners(service, each, named, registry).filter(({ guessed }) => !(guessed && isOverridden));
    for (const owner of direct) owners.push(each === id ? owner : { ...owner, source: "parent namespace" });
    // An `# owners:` line also overrides what the prose of the folders above it says.
    isOverridden ||= named.explicit;
  }
  // If one source pins a login to an account id, another source must not admit that login without the id.
  const byName = new Map<string, Owner>();
  for (const owner of owners) {
    const name = nameOf(owner.principal).toLowerCase();
    const known = byName.get(name);
    if (!known || strengthOf(owner) > strengthOf(known)) byName.set(name, owner);
  }
  return [...byName.values()];
}

function directOwners(
  { settings, tree, format }: Service,
  id: string,
  named: NamedOwners,
  registry?: Registry,
): Owner[] {
  const file = format.fileOf(settings, id);
  const source = settings.handWritten ? "owners line" : "project file";
  const own = named.owners.map(
    (owner): Owner =>
      named.explicit ? { ...owner, source } : { ...owner, source: "README or comments", guessed: true },
  );
  if (!tree.has(file)) return own;
  const from = (source: OwnerSource, principals: readonly Principal[]): Owner[] =>
    principals.map((principal) => ({ principal, source }));
  const contact = registry?.get(id.toLowerCase())?.contact;
  return [
    ...own,
    ...from("CODEOWNERS", lookedUp(codeownersOf(tree, file)) ?? []),
    ...from("registry", contact ? [{ kind: "user", login: contact }] : []),
  ];
}

function strengthOf({ principal, guessed }: Owner): number {
  if (guessed) return 0;
  return principal.kind === "user" && principal.id !== undefined ? 2 : 1;
}
