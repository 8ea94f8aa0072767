import { distance } from "fastest-levenshtein";
import { code } from "../../config/problem.ts";
import type { Branch } from "../../config/project.ts";
import { FILE_TYPES, type FileName, fileNameOf, isData, OWL } from "../file-types.ts";
import { type Redirect, redirectCheck, wouldGo } from "../redirects.ts";
import { urlOf } from "../url.ts";
import { promisedFile } from "./promised-file.ts";

export const EXTENSION_MISMATCH = redirectCheck(
  {
    id: "extension-mismatch",
    severity: "warning",
    title: "The target is another kind of file than the PURL names",
    explanation:
      "A tool that asks for `abc.json` and gets `abc.obo` cannot read it. This happens when a line is copied and only its left half is edited, or two targets are swapped, also between the choices of a negotiated entry. A compressed target, and a `.owl` PURL for an ontology in another OWL syntax, are fine.",
  },
  (redirect, { settings }) => {
    const given = fileNameOf(redirect.url.path);
    const cause = redirect.branch ? branchCause(redirect, redirect.branch, given) : nameCause(redirect, given);
    return cause === undefined ? undefined : { message: `${wouldGo(redirect, settings)}, ${cause}` };
  },
);

function nameCause(redirect: Redirect, given: FileName): string | undefined {
  const named = promisedFile(redirect);
  if (redirect.entry?.branches.length || (redirect.url.tail.length > 1 && !isData(given))) return undefined;
  if (isMisspelt(given, named) || isMisspelt(named, given)) {
    return `which ends in ${code(`.${given.extension}`)} and not ${code(`.${named.extension}`)}. Correct the one that is misspelt.`;
  }
  if (!named.type || !given.type || !isData(named)) return undefined;
  if (named.compressed && !given.compressed) return "which is not compressed. Point it at the compressed file.";
  const holdsSame =
    named.type === OWL
      ? given.type.isOntology
      : given.type === OWL && named.type.isOntology && named.extension !== "ttl";
  if (named.type === given.type || holdsSame) return undefined;
  return `which is ${given.type.name} and not ${named.type.name}. Point it at the ${code(`.${named.extension}`)} file, or correct the PURL.`;
}

/** An unknown extension that is a letter away from the known one, or has its letters in another order. */
function isMisspelt(name: FileName, known: FileName): boolean {
  if (name.type || !isData(known) || !known.type || name.extension === "" || name.stem !== known.stem) return false;
  const sorted = (text: string): string => [...text].sort().join("");
  return distance(name.extension, known.extension) === 1 || sorted(name.extension) === sorted(known.extension);
}

/** Many sites have one syntax and give it to everyone. It is a slip only where the entry has the right file too. */
function branchCause({ entry }: Redirect, branch: Branch, given: FileName): string | undefined {
  const asked = branch.accept.map(({ value }) =>
    FILE_TYPES.find((type) => type.mediaTypes.includes(value.toLowerCase())),
  );
  const [wanted] = asked;
  if (!wanted || !given.type || given.extension === "owl" || asked.some((type) => type !== wanted)) return undefined;
  const right = entry?.branches.find(
    ({ replacement }) => replacement && fileNameOf(urlOf(replacement.value).path).type === wanted,
  );
  if (given.type === wanted || !right?.replacement) return undefined;
  const type = code(branch.accept[0]?.value ?? "");
  return `which is ${given.type.name}, for a client that asks for ${type}. Did you mean ${code(right.replacement.value)}?`;
}
