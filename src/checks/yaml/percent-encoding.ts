import { entryOf } from "../../formats/yaml/compile-entry.ts";
import { quoteValue } from "../../text/quote.ts";
import { type RedirectProblem, redirectCheck, targetFix, type WrittenRedirect } from "../redirects.ts";
import { servesFilesOnly } from "../target/forges.ts";

/** Paths that end in a whole IRI, which the site wants encoded twice. */
const IRI_PATHS = [/\/ols4\/(?:api\/(?:v2\/)?)?ontologies\/[^/]+\/(?:entities|classes|terms|properties|individuals)\//];

export const PERCENT_ENCODING = redirectCheck(
  {
    id: "percent-encoding",
    severity: "warning",
    format: "yaml",
    title: "An escape in a target will not reach the other site",
    explanation:
      "A target is percent-decoded once before Apache sees it, and Apache encodes only its path again. So `%2F` in a path arrives as `/`, and `%26`, `%23` or `%2B` in a query as `&`, `#` or `+`, which mean something else. An entry with `keep_escapes: true` sends them as they are written. An IRI inside a path, as OLS takes it, must be encoded twice (`%253A`, `%252F`). `&amp;` is HTML, and no part of a URL.",
  },
  (redirect) => htmlEntity(redirect) ?? iriInPath(redirect) ?? doubledSpace(redirect) ?? lostEscape(redirect),
);

function htmlEntity(redirect: WrittenRedirect): RedirectProblem | undefined {
  const { purl, target } = redirect;
  if (!target.value.includes("&amp;")) return undefined;
  return {
    message: `The target of ${quoteValue(purl)} has \`&amp;\`, copied from HTML, so the site would miss the parameter after it. Write \`&\`.`,
    fix: targetFix(redirect, target.value.replaceAll("&amp;", "&"), "Write & for &amp;"),
  };
}

function iriInPath(redirect: WrittenRedirect): RedirectProblem | undefined {
  const { purl, target, url } = redirect;
  const iri = /https?(?::|%3A)(?:\/|%2F).*/i.exec(url.path)?.[0];
  if (iri === undefined || !IRI_PATHS.some((path) => path.test(url.path))) return undefined;
  const twice = iri.replace(/:|%3A/gi, "%253A").replace(/\/|%2F/gi, "%252F");
  return {
    message: `${quoteValue(purl)} would send the IRI with bare slashes, and the term browser would not find the term. Encode it twice: ${quoteValue(twice)}.`,
    fix: targetFix(
      redirect,
      target.value.replace(iri, () => twice),
      "Encode the IRI twice",
    ),
  };
}

function doubledSpace(redirect: WrittenRedirect): RedirectProblem | undefined {
  const { purl, target, url } = redirect;
  if (!url.path.includes("%2520") || !servesFilesOnly(url)) return undefined;
  return {
    message: `${quoteValue(purl)} would ask for a file with \`%20\` in its name, and not a space. Write \`%20\` for \`%2520\`.`,
    fix: targetFix(redirect, target.value.replaceAll("%2520", "%20"), "Encode the space once"),
  };
}

function lostEscape({ purl, url, rule }: WrittenRedirect): RedirectProblem | undefined {
  if (entryOf(rule)?.keepsEscapes) return undefined;
  const query = url.tail.startsWith("?") ? (url.tail.split("#")[0] ?? "") : "";
  const inPath = /%(?:2F|3F|23)/i.exec(url.path)?.[0];
  const lost = inPath ?? /%(?:26|23|2B)/i.exec(query)?.[0];
  if (lost === undefined) return undefined;
  const advice = inPath
    ? `Only an entry with \`keep_escapes: true\` can send ${quoteValue(lost)} in a path. Use that or another URL for the same thing, or write ${quoteValue(`%25${lost.slice(1)}`)} if the site decodes twice.`
    : `Write ${quoteValue(`%25${lost.slice(1)}`)} to keep it.`;
  return {
    message: `${quoteValue(lost)} in the target of ${quoteValue(purl)} would arrive as ${quoteValue(decodeURIComponent(lost))}, which makes it another URL. ${advice}`,
  };
}
