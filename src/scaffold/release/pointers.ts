import { releasePathOf } from "../../checks/versions.ts";
import type { Service } from "../../formats/format.ts";
import { type Project, purlOf } from "../../formats/yaml/project.ts";
import type { YamlPath } from "../../formats/yaml/write/splice-yaml.ts";
import { releasesIn } from "./release-urls.ts";

/** The target of a PURL that has no version in its own path, and so may move from release to release. */
export interface Pointer {
  readonly purl: string;
  readonly line: number;
  /** The URL that it leads to now. */
  readonly from: string;
  readonly at: YamlPath;
}

export function pointersOf({ settings }: Service, project: Project): Pointer[] {
  const { base, baseRedirect, products, entries } = project;
  const written = [
    { purl: base, target: baseRedirect, at: ["base_redirect"] },
    ...products.map(({ name, target }, index) => ({
      purl: `${settings.root}/${name.value}`,
      target,
      at: ["products", index, name.value],
    })),
    ...entries.flatMap((entry, index) => {
      const { source, replacement, branches } = entry;
      if (releasesIn(source.value.replaceAll("\\", "")).length > 0 || releasePathOf(`${source.value}/`)) return [];
      const purl = purlOf(project, entry);
      return [
        { purl, target: replacement, at: ["entries", index, "replacement"] },
        ...branches.map((branch, n) => ({
          purl,
          target: branch.replacement,
          at: ["entries", index, "negotiate", n, "replacement"],
        })),
      ];
    }),
  ];
  return written.flatMap(({ purl, target, at }) =>
    target ? [{ purl, line: target.line, from: target.value, at }] : [],
  );
}
