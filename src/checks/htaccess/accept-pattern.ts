import { distance } from "fastest-levenshtein";
import { charge } from "../../meter.ts";
import { BROWSER } from "../../model/clients.ts";
import type { RewriteRule, Written } from "../../model/directives.ts";
import { mediaTypeNamed } from "../../model/media-types.ts";
import type { Located, Problem } from "../../model/problem.ts";
import { quoteValue } from "../../text/quote.ts";
import { meantMediaType } from "../file-types.ts";
import { askRule, BARE_PLUS, describeExample, matchOf, mediaTypesIn, regexOf, testsAccept } from "./examples.ts";
import { atWord, fileCheck, type HandWrittenFile, wordFix } from "./file-check.ts";

export const ACCEPT_PATTERN = fileCheck(
  {
    id: "accept-pattern",
    severity: "warning",
    title: "A condition does not match the media type that it is written for",
    explanation:
      "In a pattern `+` repeats the letter before it, so `application/rdf+xml` does not match itself. Write `application/rdf\\+xml`. A name that is close to a well-known one, such as `text/rdf+xml` or `text/ttl`, is reported unless the file tests for the well-known one too. Clients send media types in lower case, and a browser sends a list of them, which `^text/html$` does not match.",
  },
  function* (file) {
    const tests = acceptTests(file);
    for (const test of tests) {
      const problem = mediaTypesIn(test.word.value)
        .map((type) => problemWith(file, test, type, tests))
        .find((each) => each !== undefined);
      yield* problem ? [problem] : missesBrowsers(file, test);
    }
  },
);

/** A pattern that is tried on the Accept header. */
interface AcceptTest {
  readonly at: Written;
  readonly word: Located<string>;
  readonly regex: string;
  /** Absent for a `SetEnvIf`. */
  readonly rule?: RewriteRule;
}

function acceptTests(file: HandWrittenFile): AcceptTest[] {
  const ofRules = file.rules.flatMap((rule) =>
    rule.conditions.flatMap((at): AcceptTest[] => {
      const regex = testsAccept(at) && !at.negated ? regexOf(at) : undefined;
      return regex === undefined ? [] : [{ at, word: at.pattern, regex, rule }];
    }),
  );
  const ofVariables = file.directives.setEnvIfs
    .filter(({ attribute }) => /^accept$/i.test(attribute.value))
    .map((at) => ({ at, word: at.pattern, regex: at.regex }));
  return [...ofRules, ...ofVariables];
}

function problemWith(
  file: HandWrittenFile,
  { at, word, regex, rule }: AcceptTest,
  written: string,
  all: readonly AcceptTest[],
): Problem | undefined {
  const meant = meantMediaType(written.toLowerCase()) ?? written.toLowerCase();
  const isAlone = rule?.conditions.length === 1;
  // A pattern with parameters is for a longer header than the bare type.
  if (/[;,]|.=/.test(word.value) || matchOf(regex, meant) || (!isAlone && mediaTypeNamed(meant)?.isSecondName))
    return undefined;
  charge(all.length * 10);
  if (all.some((other) => other.rule?.regex === rule?.regex && matchOf(other.regex, meant))) return undefined;
  const escaped = word.value.replace(BARE_PLUS, "\\+");
  const spelt = escaped.replace(written.replaceAll("+", "\\+"), meant.replaceAll("+", "\\+"));
  const isRepaired = matchOf(spelt, meant) !== undefined;
  if (meant === written && !isRepaired && matchOf(regex, `${meant}, ${meant}, ${meant}`) && !/^\^?\./.test(word.value))
    return undefined;
  const example = rule && askRule(file, rule, { accept: meant });
  const outcome = example ? describeExample(example) : `A client that asks for ${quoteValue(meant)} would not get this`;
  const cause = meant === written && isRepaired ? " A `+` repeats the letter before it." : "";
  const repair = isRepaired ? spelt : meant.replaceAll("+", "\\+");
  const isCertain = isRepaired && !word.value.startsWith("=") && distance(written.toLowerCase(), meant) <= 2;
  const message = `${outcome}, since ${quoteValue(word.value)} does not match that type.${cause} Write ${quoteValue(repair)}.`;
  return atWord(at, word, message, isCertain ? wordFix(at, word, repair, "Correct the media type") : undefined);
}

/** A test for `text/html` and nothing else, where the browsers that it misses get no redirect at all. */
function* missesBrowsers(file: HandWrittenFile, { at, word, regex, rule }: AcceptTest): Iterable<Problem> {
  if (!rule || !matchOf(regex, "text/html") || matchOf(regex, BROWSER.accept)) return;
  const example = askRule(file, rule, BROWSER);
  if (!example || example.location !== undefined || example.cause) return;
  const message = `${describeExample(example)}, since a browser asks for a list of types, which ${quoteValue(word.value)} does not match. Write \`text/html\`.`;
  yield atWord(at, word, message);
}
