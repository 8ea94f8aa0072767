// Targets that are sound URLs, and that the rest of the file shows to be the wrong ones.
import { groupBy } from "../../cache.ts";
import { charge } from "../../meter.ts";
import { topFolderOf } from "../../model/destinations.ts";
import { PAGE } from "../../model/media-types.ts";
import { decodeEscapes } from "../../text/bytes.ts";
import { isNearMiss } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { fileNameOf, isData } from "../file-types.ts";
import { redirectCheck, redirectsOf, type WrittenRedirect, wouldGo } from "../redirects.ts";
import { GITHUB, GITHUB_RAW } from "../target/forges.ts";
import { describeExample, exampleOf } from "./examples.ts";
import { atWord, fileCheck, type HandWrittenFile } from "./file-check.ts";

/** How many other targets must agree before one that differs stands out. */
const MIN_AGREEING = 2;
const MAX_SPELLINGS = 20;

export const ODD_TARGET = fileCheck(
  {
    id: "odd-target",
    severity: "warning",
    title: "One target is spelt differently from the others",
    explanation:
      "The formats of one PURL usually lie side by side, and differ only in their extension. Here one differs from the others by a letter, or by its version, as when a release was put into all lines but one. A host that is a letter away from the one that the other rules use is reported too. Correct it, or waive the warning if the difference is meant.",
  },
  function* ({ service, namespace }) {
    const all = redirectsOf(service, namespace);
    const files = all.filter(({ url }) => url.tail === "" && isData(fileNameOf(url.path)));
    const odd = [
      ...outliers(all, ({ url }) => url.host, isHostTypo),
      ...[...groupBy(files, ({ rule }) => rule.pattern).values()].flatMap((choices) =>
        outliers(choices, stemOf, isTypo),
      ),
    ];
    for (const { redirect, usual, others } of odd) {
      const { value, line, column } = redirect.target;
      const message = `${wouldGo(redirect, service)}, though ${others.length} other rules, such as line ${others[0]?.target.line}, have ${quoteValue(usual)}. Correct the one that is wrong.`;
      yield { file: namespace.file, line, column, message, subject: `${redirect.purl} ${value}` };
    }
  },
);

export const WRONG_IRI = fileCheck(
  {
    id: "wrong-iri",
    severity: "warning",
    title: "A target passes on an IRI that is not the PURL's",
    explanation:
      "A target such as `https://example.org/view?uri=https://w3id.org/abc/$1` hands the PURL to a site that looks it up. `$1` holds only what follows the folder, so the IRI needs the folder's whole path. Here it lacks that, or names a folder that the service does not have.",
  },
  function* (file) {
    const marker = `//${file.service.settings.domain}/`;
    for (const rule of file.rules) {
      // A fragment never reaches the site, so nothing is looked up by an IRI in it.
      const written = decodeEscapes(rule.target.value.replace(/\\|#.*/gs, ""));
      const example = written.includes(marker, "https://".length) ? exampleOf(file, rule) : undefined;
      const location = decodeEscapes(example?.location ?? "").slice("https://".length);
      const path = /^[^?&#]*/.exec(location.split(marker)[1] ?? "")?.[0];
      if (!example || !path || !isMistakenFolder(file, `/${path}`, written.includes(`${marker}$`))) continue;
      const message = `${describeExample(example)}, which asks for ${quoteValue(`/${path}`)} of this service. The PURLs of this file start with ${quoteValue(`${file.folder.path}/`)}, so put that into the IRI.`;
      yield atWord(rule, rule.target, message);
    }
  },
);

export const PAGE_AS_TEXT = redirectCheck(
  {
    id: "page-as-text",
    severity: "warning",
    format: "htaccess",
    title: "A browser would show a page's source code",
    explanation: `\`${GITHUB_RAW}\` sends every file as plain text, and a \`/blob/\` URL on \`${GITHUB}\` lists its lines. Neither shows an HTML file as a page. Publish it with GitHub Pages, and redirect to \`https://OWNER.github.io/REPOSITORY/PATH\`.`,
  },
  (redirect, service) => {
    const { host, path, segments } = redirect.url;
    const showsSource = host === GITHUB_RAW || (host === GITHUB && ["blob", "raw"].includes(segments[2] ?? ""));
    if (!showsSource || fileNameOf(path).type !== PAGE) return undefined;
    return {
      message: `${wouldGo(redirect, service)}, where a browser shows the HTML as source code. Publish the page with GitHub Pages, and redirect to that.`,
    };
  },
);

interface Outlier {
  readonly redirect: WrittenRedirect;
  readonly usual: string;
  /** The targets that have the usual spelling. */
  readonly others: readonly WrittenRedirect[];
}

/** The redirects whose spelling is a typo of one that more of them have. */
function outliers(
  redirects: readonly WrittenRedirect[],
  spellingOf: (redirect: WrittenRedirect) => string,
  isTypoOf: (odd: string, usual: string) => boolean,
): Outlier[] {
  const groups = [...groupBy(redirects, spellingOf)];
  const usuals = groups.filter(([, each]) => each.length >= MIN_AGREEING).slice(0, MAX_SPELLINGS);
  return groups.flatMap(([spelling, [redirect, ...more]]) => {
    if (!redirect || more.length > 0) return [];
    charge(usuals.length * spelling.length);
    const [usual, others] = usuals.find(([each]) => isTypoOf(spelling, each)) ?? [];
    return usual !== undefined && others ? { redirect, usual, others } : [];
  });
}

function stemOf({ destination }: WrittenRedirect): string {
  return destination.replace(/^\w+:\/\//, "").replace(/\.\w+$/, "");
}

/** Hosts that differ in a number or a short label are usually two machines. */
function isHostTypo(odd: string, usual: string): boolean {
  const [word, meant] = differingWords(odd, usual, ".") ?? [];
  return (
    word !== undefined && meant !== undefined && /^\D{5,}$/.test(word) && /^\D+$/.test(meant) && isNearMiss(word, meant)
  );
}

function isTypo(odd: string, usual: string): boolean {
  const [word, meant] = differingWords(odd, usual, "/") ?? [];
  if (word === undefined || meant === undefined) return false;
  const unnumbered = (text: string): string => text.replace(/(?<!\$)\d[\d.]*/g, "0");
  return unnumbered(word) === unnumbered(meant) || (meant.length > 3 && isNearMiss(word, meant));
}

/** The two words, where the texts differ in only one. */
function differingWords(a: string, b: string, separator: string): [string, string] | undefined {
  const [words, others] = [a.split(separator), b.split(separator)];
  const pairs = words.map((word, at): [string, string] => [word, others[at] ?? ""]).filter(([x, y]) => x !== y);
  return words.length === others.length && pairs.length === 1 ? pairs[0] : undefined;
}

/**
 * Whether a path is in no namespace, or misspells one of the folders above this file. Where a group starts it, any other
 * namespace that it names is an accident of the sample.
 */
function isMistakenFolder(
  { service: { routing }, folder }: HandWrittenFile,
  path: string,
  startsWithGroup: boolean,
): boolean {
  if (folder.path === "") return false;
  const top = topFolderOf(path);
  if (top.toLowerCase() !== topFolderOf(folder.path).toLowerCase()) return startsWithGroup || !routing.folders.has(top);
  const start = path.split("/", folder.path.split("/").length).join("/");
  const [word, meant] = differingWords(start, folder.path, "/") ?? [];
  return (
    word !== undefined &&
    meant !== undefined &&
    /^\D{5,}$/.test(meant) &&
    isNearMiss(word, meant) &&
    !routing.folders.has(start)
  );
}
