// Targets that were copied, from another folder or another rule, and still carry the name that they had there.

import { groupBy, intern } from "../../cache.ts";
import type { Service } from "../../formats/format.ts";
import { isHandWritten, namespacesIn, namespacesUnder } from "../../formats/htaccess/htaccess-format.ts";
import { charge } from "../../meter.ts";
import { topFolderOf } from "../../model/destinations.ts";
import type { RewriteRule } from "../../model/directives.ts";
import type { Namespace } from "../../model/namespace.ts";
import { ownPath } from "../../model/routing.ts";
import { fromBytes, toBytes } from "../../text/bytes.ts";
import { lettersOf } from "../../text/nearest.ts";
import { lastSegment, withoutLastSegment } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import { describeDirective } from "./examples.ts";
import { atWord, fileCheck, type HandWrittenFile, handWrittenFile } from "./file-check.ts";

/** How many other files or rules are compared for one target. */
const MAX_CANDIDATES = 20;
const MIN_NAME_LENGTH = 3;

export const COPIED_RULE = fileCheck(
  {
    id: "copied-rule",
    severity: "warning",
    title: "A target is left from a copy, or two are swapped",
    explanation:
      "New files and rules start as copies. This target is the same as that of another folder or rule, and has that one's name in it and not its own. Or two targets each have the other's name. Replace it with the right one. If a second name for the same thing is meant, redirect to the first PURL, or waive the warning.",
  },
  function* (file) {
    const byName = groupBy(file.rules, (rule) => nameInPattern(rule) ?? "");
    for (const rule of file.rules) {
      const cause = rule.template && (strayPath(file, rule) ?? fromFolder(file, rule) ?? fromRule(byName, rule));
      if (!cause) continue;
      const problem = atWord(rule, rule.target, `${describeDirective(file, rule)}, ${cause}`);
      yield { ...problem, subject: `${rule.regex} ${cause.replace(/line \d+/, "")}` };
    }
  },
);

/** The names in a URL: its labels and segments, and the words in those. */
function namesIn(url: string): Set<string> {
  return new Set([...url.split(/[/.?#=&:]/), ...url.split(/[^A-Za-z0-9]/)].map(lettersOf).filter(Boolean));
}

function nameOf({ id }: Namespace): string {
  return lettersOf(lastSegment(id));
}

const indexes = new WeakMap<Service, Map<string, string[]>>();

/** The namespaces at the top with this name. */
function topsNamed(service: Service, name: string): readonly Namespace[] {
  const { routing } = service;
  if (!isHandWritten(routing)) return [];
  const index = intern(indexes, service, () => {
    const tops = [...routing.subtrees.keys()];
    charge(tops.length * 10);
    return groupBy(tops, (top) => lettersOf(fromBytes(top) ?? top));
  });
  const folders = index.get(name)?.flatMap((top) => routing.folders.get(top) ?? []);
  return namespacesIn(service, folders ?? []);
}

const siblingIndexes = new WeakMap<Service, Map<string, Map<string, Namespace[]>>>();

/** The nested namespaces with this name that lie beside `own`. */
function siblingsNamed(service: Service, own: Namespace, name: string): readonly Namespace[] {
  const parent = withoutLastSegment(own.id);
  if (parent === "") return [];
  const top = toBytes(topFolderOf(own.base));
  const byTop = intern(siblingIndexes, service, () => new Map<string, Map<string, Namespace[]>>());
  const index = intern(byTop, top, () => groupBy(namespacesUnder(service, top), nameOf));
  return index.get(name)?.filter(({ id }) => withoutLastSegment(id) === parent) ?? [];
}

/** The folders beside this one, and the namespaces at the top, that a target names. Only these are read. */
function namespacesNamedIn(service: Service, own: Namespace, target: string): Namespace[] {
  const ownNames = own.id.split("/").map(lettersOf);
  // Each file gives its variables values of its own, so their names say nothing of where a target leads.
  return [...namesIn(target.replace(/%\{[^{}]*\}/g, "/"))]
    .filter((name) => name.length >= MIN_NAME_LENGTH && !ownNames.includes(name))
    .flatMap((name) => [...siblingsNamed(service, own, name), ...topsNamed(service, name)])
    .slice(0, MAX_CANDIDATES);
}

function fromFolder({ service, namespace }: HandWrittenFile, rule: RewriteRule): string | undefined {
  const { value } = rule.target;
  const own = nameOf(namespace);
  if (namespace.shared || ownPath(service.routing, value) !== undefined) return undefined;
  for (const other of namespacesNamedIn(service, namespace, value)) {
    const name = nameOf(other);
    const targets = handWrittenFile(service, other.file)?.rules.map(({ target }) => target.value) ?? [];
    charge(targets.length * 20);
    if (
      withoutLastSegment(other.id) === withoutLastSegment(namespace.id) &&
      targets.some((each) => areSwapped(value, own, each, name))
    ) {
      return `and ${quoteValue(other.file)} leads to this folder's target. The two seem to be swapped.`;
    }
    const namesItself = own.length > MIN_NAME_LENGTH ? lettersOf(value).includes(own) : namesIn(value).has(own);
    // A second spelling of a name, and a pattern that names what it borrows, are deliberate.
    const isAlias = own.startsWith(name) || lettersOf(rule.pattern.value).includes(name);
    if (namesItself || isAlias || !targets.includes(value)) continue;
    return `which is the target of ${quoteValue(other.id)}. If it is left from a copy of ${quoteValue(other.file)}, correct it.`;
  }
  return undefined;
}

/** Whether two targets differ in one word only, and each has the other's name there. */
function areSwapped(target: string, name: string, otherTarget: string, otherName: string): boolean {
  if (!otherTarget.toLowerCase().includes(name)) return false;
  const [words = [], otherWords = []] = [target, otherTarget].map((url) => url.toLowerCase().split(/[^a-z0-9]+/));
  const differing = words.flatMap((word, index) => (word === otherWords[index] ? [] : `${word} ${otherWords[index]}`));
  const isSwap = (pair: string): boolean => pair === `${otherName} ${name}`;
  return words.length === otherWords.length && differing.length > 0 && differing.every(isSwap);
}

/** One choice for a PURL leads into another namespace, and the others stay in this one. */
function strayPath({ service, folder, rules }: HandWrittenFile, rule: RewriteRule): string | undefined {
  const homeOf = ({ target }: RewriteRule): string => topFolderOf(ownPath(service.routing, target.value) ?? "");
  const [home, reached] = [topFolderOf(folder.path), homeOf(rule)];
  if (reached === "" || reached === home || home === "" || /[$%]/.test(reached)) return undefined;
  charge(rules.length);
  if (!rules.some((other) => other.regex === rule.regex && homeOf(other) === home)) return undefined;
  return `in ${quoteValue(`${reached}/`)}, though the other rules for this PURL stay in ${quoteValue(`${home}/`)}. If it is left from a copy, correct it.`;
}

/** The last name in a pattern that is written for one path. */
function nameInPattern({ pattern }: RewriteRule): string | undefined {
  const name = /^\^?(?:[\w.-]+\/)*([a-z][\w-]+)(?:\/\??|\(\/\)\?)?\$$/i.exec(pattern.value)?.[1];
  return name && name.length >= MIN_NAME_LENGTH ? lettersOf(name) : undefined;
}

function fromRule(byName: ReadonlyMap<string, readonly RewriteRule[]>, rule: RewriteRule): string | undefined {
  const own = nameInPattern(rule);
  const { value } = rule.target;
  if (own === undefined) return undefined;
  const named = [...namesIn(value)].filter((name) => name !== own).flatMap((name) => byName.get(name) ?? []);
  const rules = byName.get(own) ?? [];
  for (const other of named.slice(0, MAX_CANDIDATES)) {
    const name = nameInPattern(other) ?? "";
    charge(rules.length * 20);
    if (areSwapped(value, own, other.target.value, name)) {
      return `and line ${other.line} leads to this PURL's target. The two seem to be swapped.`;
    }
    // A second name for one thing has the same target for every client.
    const namesItself = ({ regex, target }: RewriteRule): boolean =>
      regex === rule.regex && namesIn(target.value).has(own);
    if (other.target.value !== value || lettersOf(value).includes(own) || !rules.some(namesItself)) continue;
    return `which is the target of ${quoteValue(other.pattern.value)} at line ${other.line}. If it is left from a copy of that rule, correct it.`;
  }
  return undefined;
}
