// Carries out the plan of a release on the text of the project's file.
import { parse } from "yaml";
import { releasePathOf } from "../../checks/versions.ts";
import { InputError } from "../../errors.ts";
import type { Service } from "../../formats/format.ts";
import { entryOf } from "../../formats/yaml/compile-entry.ts";
import { mainProductOf } from "../../formats/yaml/layout.ts";
import type { Project } from "../../formats/yaml/project.ts";
import { editYaml } from "../../formats/yaml/write/edit-yaml.ts";
import type { YamlEdit, YamlPath } from "../../formats/yaml/write/splice-yaml.ts";
import { resolve } from "../../model/resolve.ts";
import { isRecord } from "../../text/json.ts";
import { quoteValue } from "../../text/quote.ts";
import { entryVersion, type Move, type ReleaseEntry, type ReleasePlan } from "./plan-release.ts";
import { releasesIn, renewUrl } from "./release-urls.ts";

type Written = Readonly<Record<string, unknown>>;

/** The project's file with the release in it. Throws an `InputError` rather than add a part of one. */
export function addRelease(service: Service, project: Project, plan: ReleasePlan): string {
  const file: Written = parse(project.text, { logLevel: "error" });
  const written = recordsIn(file.entries);
  if (written.length !== project.entries.length || recordsIn(file.products).length !== project.products.length) {
    throw new InputError("Some of the file's products or entries cannot be read. Mend them first.");
  }
  const unknown = plan.entries.find(({ state }) => state === "unknown");
  if (unknown) {
    throw new InputError(
      `Nothing in the file says where ${quoteValue(project.base + unknown.path)} leads. Give its URL.`,
    );
  }
  const moves = plan.current ? plan.moves : [];
  const added = plan.entries.filter(({ state }) => state === "new");
  const values = added.map((entry) => writtenEntry(entry, written, plan, mainProductOf(service.settings, project.id)));
  const { index, side } = placeFor(service, project, added, plan.model);
  const additions: YamlEdit[] =
    written.length === 0 && values.length > 0
      ? [{ kind: "set", path: ["entries"], value: values }]
      : values.map((value, done) => ({ kind: "insert", path: ["entries", index + done], side, value }));
  // The additions come last, because they shift the positions that the other edits name.
  return [
    ...moves.map(({ at, to }): YamlEdit => ({ kind: "set", path: at, value: to })),
    ...testEdits(service, project, file, moves, plan.version),
    ...additions,
  ].reduce(editYaml, project.text);
}

/** A copy keeps the original's status, negotiation and tests. A folder that has no test gets one for the main file. */
function writtenEntry(entry: ReleaseEntry, written: readonly Written[], plan: ReleasePlan, main?: string): Written {
  const { kind, path, target, original } = entry;
  const { version, model = version } = plan;
  const changes = original ? [{ from: original.target, to: target }] : [];
  const renew = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(renew);
    if (isRecord(value)) return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, renew(each)]));
    if (typeof value !== "string") return value;
    return renewUrl(value.trim(), changes, model, version);
  };
  const copy = original ? (renew(written[original.index]) as Written) : { [kind]: path, replacement: target };
  const needsTest = !copy.tests && !copy.negotiate && kind === "prefix" && releasePathOf(path)?.rest === "";
  return needsTest && main !== undefined ? { ...copy, tests: [{ from: path + main, to: target + main }] } : copy;
}

/** The tests of the PURLs that move have to move with them. */
function testEdits(
  { routing }: Service,
  { base, file: name }: Project,
  file: Written,
  moves: readonly Move[],
  version: string,
): YamlEdit[] {
  const holders: [Written, YamlPath][] = [
    [file, []],
    ...recordsIn(file.entries).map((entry, index): [Written, YamlPath] => [entry, ["entries", index]]),
  ];
  return holders.flatMap(([holder, path]) =>
    recordsIn(holder.tests).flatMap(({ from, to }, index): YamlEdit[] => {
      if (typeof from !== "string" || typeof to !== "string") return [];
      const origin = resolve(routing, { path: base + from.trim() }).rule?.origin;
      const [first, last] = origin?.paths.span ?? [origin?.line ?? 0, origin?.line ?? 0];
      const own = moves.filter(({ line }) => origin?.file === name && line >= first && line <= last);
      const old = own.flatMap((move) => releasesIn(move.from))[0];
      const value = own.length > 0 ? renewUrl(to, own, old ?? version, version) : to;
      return value === to ? [] : [{ kind: "set", path: [...path, "tests", index, "to"], value }];
    }),
  );
}

/** Beside the release that it follows, in the order that the file keeps, but above any entry that would answer first. */
function placeFor(
  { routing }: Service,
  project: Project,
  added: readonly ReleaseEntry[],
  model: string | undefined,
): { index: number; side: "before" | "after" } {
  const versions = project.entries.map(entryVersion);
  const newestFirst = model !== undefined && versions.find(Boolean) === model && versions.findLast(Boolean) !== model;
  const beside = newestFirst ? versions.indexOf(model) : model ? versions.lastIndexOf(model) : versions.length - 1;
  const hiding = added.flatMap(({ kind, path }) => {
    const entry = entryOf(resolve(routing, { path: project.base + path + (kind === "prefix" ? "file" : "") }).rule);
    return entry && project.entries.includes(entry) ? project.entries.indexOf(entry) : [];
  });
  const first = Math.min(...hiding);
  return first <= beside ? { index: first, side: "before" } : { index: beside, side: newestFirst ? "before" : "after" };
}

function recordsIn(value: unknown): readonly Written[] {
  return Array.isArray(value) ? value.map((item) => (isRecord(item) ? item : {})) : [];
}
