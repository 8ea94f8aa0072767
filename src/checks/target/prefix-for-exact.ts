import { quoteValue } from "../../text/quote.ts";
import { fileNameOf } from "../file-types.ts";
import { redirectCheck, wouldGo } from "../redirects.ts";

export const PREFIX_FOR_EXACT = redirectCheck(
  {
    id: "prefix-for-exact",
    severity: "warning",
    format: "yaml",
    title: "A prefix leads to one file",
    explanation:
      "A prefix adds the rest of each request to its replacement, and after a file's name that gives a URL that does not exist. Use `exact` for one file, or end the replacement at the folder.",
  },
  (redirect, service) => {
    const { kind, purl, url, tests, target } = redirect;
    if (kind !== "prefix" || !fileNameOf(url.path).type || url.tail !== "") return undefined;
    // A test such as `/abc.owl.gz` shows that the name is meant to go on.
    if (tests.some(({ to }) => to?.value.startsWith(`${target.value}.`))) return undefined;
    if (fileNameOf(purl).type) {
      const message = `This prefix names one file, but would also take ${quoteValue(`${purl}2`)} to ${quoteValue(`${target.value}2`)}. Use \`exact\` in place of \`prefix\`.`;
      return { message };
    }
    return {
      message: `${wouldGo(redirect, service)}. End the replacement at its folder, or use \`exact\` for one file.`,
    };
  },
);
