import { redirectCheck, wouldGo } from "../redirects.ts";
import { isProjectPage } from "./forges.ts";
import { joinsWithoutSlash } from "./prefix-slash.ts";

export const PAGE_PREFIX = redirectCheck(
  {
    id: "page-prefix",
    severity: "notice",
    format: "yaml",
    title: "A prefix for an issue tracker or wiki works only by itself",
    explanation:
      "`prefix: /tracker/` to `…/issues` leads to the list, but `/tracker/123` to `…/issues123`. Few people ask for more than the list, so this is only a notice. End the replacement with `/`, and both work.",
  },
  (redirect, service) => {
    if (redirect.kind !== "prefix" || !isProjectPage(redirect.url) || !joinsWithoutSlash(redirect)) return undefined;
    return { message: `${wouldGo(redirect, service)}. End the replacement with \`/\`, if such PURLs are to work.` };
  },
);
