import type { Service } from "../../formats/format.ts";
import { mediaTypeNamed, OWL } from "../../model/media-types.ts";
import { isNearMiss } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { type FileName, fileNameOf, isData } from "../file-types.ts";
import {
  type Audience,
  promisedFile,
  redirectCheck,
  redirectsOf,
  type WrittenRedirect,
  wouldGo,
} from "../redirects.ts";

export const EXTENSION_MISMATCH = redirectCheck(
  {
    id: "extension-mismatch",
    severity: "warning",
    title: "The target is another kind of file than the PURL names",
    explanation:
      "A tool that asks for `abc.json` and gets `abc.obo` cannot read it. This happens when a line is copied and only its left half is edited, or two targets are swapped, also between the choices of a negotiated entry. A compressed target, and a `.owl` PURL for an ontology in another OWL syntax, are fine.",
  },
  (redirect, service) => {
    const given = fileNameOf(redirect.url.path);
    const { audience } = redirect;
    const cause = audience
      ? (choiceCause(redirect, audience, given, service) ??
        (redirect.isDirective ? conditionCause(redirect, audience, given) : undefined))
      : nameCause(redirect, given);
    return cause === undefined ? undefined : { message: `${wouldGo(redirect, service)}, ${cause}` };
  },
);

function nameCause(redirect: WrittenRedirect, given: FileName): string | undefined {
  const named = promisedFile(redirect);
  if (redirect.rule.origin.paths.negotiated || (redirect.url.tail.length > 1 && !isData(given))) return undefined;
  if (isMisspelt(given, named) || isMisspelt(named, given)) {
    return `which ends in ${quoteValue(`.${given.extension}`)} and not ${quoteValue(`.${named.extension}`)}. Correct the one that is misspelt.`;
  }
  if (!named.type || !given.type || !isData(named)) return undefined;
  if (named.compressed && !given.compressed) return "which is not compressed. Point it at the compressed file.";
  const holdsSame =
    named.type === OWL
      ? given.type.isOntology
      : given.type === OWL && named.type.isOntology && named.extension !== "ttl";
  if (named.type === given.type || holdsSame) return undefined;
  return `which is ${given.type.name} and not ${named.type.name}. Point it at the ${quoteValue(`.${named.extension}`)} file, or correct the PURL.`;
}

/** An unknown extension that is a letter away from the known one, or has its letters in another order. */
function isMisspelt(name: FileName, known: FileName): boolean {
  if (name.type || !isData(known) || !known.type || name.extension === "" || name.stem !== known.stem) return false;
  return isNearMiss(name.extension, known.extension);
}

/**
 * Many sites serve one syntax to every client. It is a mistake only if the entry also has a file in the right syntax.
 */
function choiceCause(
  { rule, namespace, isDirective }: WrittenRedirect,
  { mediaTypes }: Audience,
  given: FileName,
  service: Service,
): string | undefined {
  const asked = mediaTypes.map((name) => mediaTypeNamed(name)?.file);
  const [wanted] = asked;
  if (!wanted || !given.type || given.extension === "owl" || asked.some((type) => type !== wanted)) return undefined;
  if (given.type === wanted) return undefined;
  const right = redirectsOf(service, namespace).find(
    (other) => other.audience && other.rule.pattern === rule.pattern && fileNameOf(other.url.path).type === wanted,
  );
  // The opening of a message on a directive names the client already.
  const client = isDirective
    ? `and not ${wanted.name}`
    : `for a client that asks for ${quoteValue(mediaTypes[0] ?? "")}`;
  return right && `which is ${given.type.name}, ${client}. Did you mean ${quoteValue(right.target.value)}?`;
}

/** A condition that names only other formats was copied, or its target was. */
function conditionCause(
  { url }: WrittenRedirect,
  { mediaTypes, browsers }: Audience,
  given: FileName,
): string | undefined {
  const asked = mediaTypes.flatMap((name) => mediaTypeNamed(name)?.file ?? []);
  const [wanted] = asked;
  if (browsers || !wanted || asked.some((type) => type.isForPeople)) return undefined;
  if (!given.type) {
    const extensions = mediaTypes.flatMap((name) => mediaTypeNamed(name)?.extensions ?? []);
    const meant =
      given.extension.length === 3 ? extensions.find((each) => isNearMiss(given.extension, each)) : undefined;
    return meant && `which ends in ${quoteValue(`.${given.extension}`)}. Did you mean ${quoteValue(`.${meant}`)}?`;
  }
  // A page with a query may be a service that converts.
  if (!isData(given) && url.tail.startsWith("?")) return undefined;
  if (given.extension === "ttl" && mediaTypes.join() === "application/n-triples") {
    return "which is Turtle and not N-Triples. Point it at a file in that format, or correct the condition.";
  }
  if (asked.includes(given.type) || mediaTypes.includes("*/*")) return undefined;
  if (given.extension === "owl" && wanted.isOntology) return undefined;
  const name = wanted === OWL && mediaTypes.includes("application/rdf+xml") ? "RDF/XML" : wanted.name;
  return `which is ${given.type.name} and not ${name}. Point it at a file in that format, or correct the condition.`;
}
