import type { Service } from "../formats/format.ts";
import { ancestorsOf, type Namespace } from "../model/namespace.ts";
import { quoteValue } from "../text/quote.ts";
import type { ChangeCheck } from "./check.ts";

export const NO_OWNER: ChangeCheck = {
  id: "no-owner",
  severity: "warning",
  title: "A new namespace names no owner",
  explanation:
    "Without an owner, every later change to the namespace waits for an admin, and nobody can be told when its targets break. Add `owners:` with the GitHub logins of those who look after it; the review offers the author's. An owner from CODEOWNERS, the registry or a parent namespace will do. A YAML repository that names neither admins nor owners is left alone. Among hand-written files, a login in the README or in a comment will do; the check is a notice under `preset: w3id`, and off under `preset: htaccess`.",
  *compare({ service: base }, { service: head, namespaces }) {
    const added = namespaces.filter((namespace) => !namespace.shared && isNew(base, namespace));
    if (added.length === 0 || !namesPeople(base)) return;
    const advice = head.settings.handWritten
      ? "Name those who look after it by their GitHub logins, in its README or on an `# owners:` line."
      : "Add `owners:` with the GitHub logins of those who look after it.";
    for (const namespace of added.filter((namespace) => !hasOwner(head, namespace))) {
      const message = `The new namespace ${quoteValue(namespace.base)} names no owner, so every later change to it would wait for an admin. ${advice}`;
      yield { file: namespace.file, line: namespace.idspace.line, message };
    }
  },
};

/** A nested folder of hand-written files is part of the namespace above it. */
function isNew({ tree, settings }: Service, { id, file }: Namespace): boolean {
  return !tree.has(file) && !(settings.handWritten && id.includes("/"));
}

function namesPeople(service: Service): boolean {
  const { settings } = service;
  if (settings.handWritten) return true;
  return settings.admins.length > 0 || service.namespaces.some(({ owners }) => owners.length > 0);
}

function hasOwner(service: Service, { id }: Namespace): boolean {
  return [id, ...ancestorsOf(id)].some((name) => service.format.ownersIn(service, name).owners.length > 0);
}
