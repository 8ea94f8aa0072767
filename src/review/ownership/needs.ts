// Which changes an owner may approve, and which only an admin.

import { rulesOf, type Service } from "../../formats/format.ts";
import { sameLayout } from "../../formats/load-service.ts";
import { FALLBACK_FILE } from "../../formats/yaml/layout.ts";
import { projectIn } from "../../formats/yaml/project.ts";
import { ancestorsOf } from "../../model/namespace.ts";
import { byEntry } from "../../model/rule.ts";
import { SETTINGS_FILE, type Settings } from "../../model/settings.ts";
import { quoteValue } from "../../text/quote.ts";
import { handWrittenReasons } from "./hand-written-needs.ts";
import { lookedUp, type People } from "./people.ts";
import { slowdownReasons } from "./shared-cost.ts";

/** Why the change of this file is for admins alone, in words that follow "because". Empty if an owner will do. */
export function adminReasons(base: Service, head: Service, file: string, people: People): string[] {
  const { settings } = base;
  const id = base.format.namespaceOf(settings, file);
  if (file === SETTINGS_FILE) return ["it holds the settings"];
  if (!sameLayout(settings, head.settings) && base.readings.size > 0)
    return ["the change alters which files are served, or how they are read"];
  if (settings.handWritten) {
    if (!id) return [id === undefined ? "it belongs to no namespace" : "all namespaces share it"];
    const reclaimed = base.tree.has(file) ? [] : reclaimReasons(settings, id, file, people);
    return [...reclaimed, ...handWrittenReasons(base, head, id, file)];
  }
  if (file === FALLBACK_FILE || id === settings.sharedFile) return ["all projects share it"];
  if (id === undefined) return ["it is not a project file"];
  if (!head.tree.has(file)) return ["it deletes a project"];
  const before = base.readings.get(file)?.namespace;
  const after = head.readings.get(file)?.namespace;
  const reasons = base.tree.has(file) ? [] : newProjectReasons(base, id, file, people);
  if (before && after && before.idspace.value !== after.idspace.value) reasons.push("it changes the IDSPACE");
  const known = new Set(regexesOf(base, file));
  if (regexesOf(head, file).some((regex) => !known.has(regex))) reasons.push("it adds or changes a regex");
  return [...reasons, ...termReasons(base, head, file), ...slowdownReasons(base, head, file)];
}

/** A term rule is tried for the requests of other projects too, so what a project writes of it is for admins. */
function termReasons(base: Service, head: Service, file: string): string[] {
  const [before, after] = [projectIn(base, file), projectIn(head, file)];
  const keys = [
    ["term_url", before?.termUrl, after?.termUrl],
    ["term_pattern", before?.termPattern, after?.termPattern],
  ] as const;
  return keys.flatMap(([key, old, next]) =>
    next && next.value !== old?.value ? `it ${old ? "changes" : "adds"} ${quoteValue(key)}` : [],
  );
}

function reclaimReasons(
  { retired, handWritten }: Settings,
  id: string,
  file: string,
  { formerFiles }: People,
): string[] {
  const wasUsed =
    retired.some((name) => name.toLowerCase() === id.toLowerCase()) ||
    formerFiles?.has(file) ||
    formerFiles?.has(file.toLowerCase());
  return wasUsed ? [`it claims the retired ${handWritten ? "name" : "IDSPACE"} ${quoteValue(id)} again`] : [];
}

function newProjectReasons({ settings, tree, format }: Service, id: string, file: string, people: People): string[] {
  const registry = lookedUp(people.registry);
  const reasons = reclaimReasons(settings, id, file, people);
  // The owners of a namespace may approve a new sub-path of it.
  if (ancestorsOf(id).some((parent) => tree.has(format.fileOf(settings, parent)))) return reasons;
  if (!registry) return [...reasons, "it adds a new project"];
  const listing = registry.has(id.toLowerCase()) ? "lists" : "does not list";
  return [...reasons, `it adds a new project, which the registry ${listing}`];
}

/** A regex entry counts as changed with its targets too, since a target says what the groups do. */
function regexesOf(service: Service, file: string): string[] {
  const entries = rulesOf(service, { file }).filter(({ origin }) => origin.role === "entry");
  const regexes = entries.filter(({ origin }) => origin.paths.kind === "regex");
  return Array.from(byEntry(regexes), ([{ text }, rules]) =>
    [text, ...new Set(rules.map(({ origin }) => origin.target?.value))].join("\n"),
  );
}
