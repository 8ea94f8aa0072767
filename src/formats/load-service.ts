import type { Answer, Request } from "../model/request.ts";
import { resolve } from "../model/resolve.ts";
import { writtenOrigin } from "../model/rule.ts";
import { SETTINGS_FILE, type Settings } from "../model/settings.ts";
import { sameFile, type Tree } from "../model/tree.ts";
import { folderName } from "../text/quote.ts";
import type { Service } from "./format.ts";
import { HTACCESS_FORMAT } from "./htaccess/htaccess-format.ts";
import { readSettings } from "./read-settings.ts";
import { FALLBACK_FILE } from "./yaml/layout.ts";
import { YAML_FORMAT } from "./yaml/yaml-format.ts";

/** Never throws on bad input. Files that `previous` holds unchanged are not read again, and keep their identity. */
export function loadService(tree: Tree, previous?: Service): Service {
  const read = readSettings(tree);
  // The settings decide what every other file means.
  const reusable =
    previous && sameFile(previous.tree, tree, SETTINGS_FILE) && sameLayout(previous.settings, read.settings)
      ? previous
      : undefined;
  const settings = reusable?.settings ?? read.settings;
  const format = settings.handWritten ? HTACCESS_FORMAT : YAML_FORMAT;
  const contents = format.read(tree, settings, reusable);
  // A copy would make every hand-written namespace.
  return Object.assign(contents, { tree, settings, format, faults: [...read.faults, ...contents.faults] });
}

/** The format and the document root may be told from the files, so they can change while the settings file does not. */
export function sameLayout(a: Settings, b: Settings): boolean {
  return a.handWritten?.documentRoot === b.handWritten?.documentRoot;
}

/** Nothing in it is a PURL repository's: most likely the wrong folder was named. */
export function isEmpty({ readings, tree }: Service): boolean {
  return !tree.has(SETTINGS_FILE) && !tree.has(FALLBACK_FILE) && readings.size === 0;
}

/** For commands, which take the folder `dir` from their user. */
export function requireRepository(service: Service, dir: string): Service {
  if (!isEmpty(service)) return service;
  throw new Error(
    `There is no PURL repository in ${folderName(dir)}: it has no project file in ${service.settings.configFolder}/, and no folder with an .htaccess file.`,
  );
}

/** An answer, and the line that decided it, if one did. */
export interface Decision extends Answer {
  readonly file?: string;
  readonly line?: number;
}

export type Resolver = (request: Request) => Decision;

/**
 * A repository as a function from requests to answers. The rules stay hidden from the library's users, so that they can
 * change.
 */
export function resolverOf(tree: Tree): Resolver {
  const { routing } = loadService(tree);
  return (request) => {
    const { status, location, rule } = resolve(routing, request);
    const origin = writtenOrigin(rule);
    return { status, location, file: origin?.file, line: origin?.line };
  };
}
