import { FALLBACK_FILE } from "../../formats/yaml/layout.ts";
import type { Problem } from "../../model/problem.ts";
import { sameFile } from "../../model/tree.ts";
import { quoteValue } from "../../text/quote.ts";
import type { ChangeCheck } from "../check.ts";

/** Also as an editor or an upload may name it: `htaccess`, `_htaccess`, `.htaccess.txt`. */
const HTACCESS_NAME = /(?:^|\/)[._]?htaccess(?:\.txt)?$/i;

export const IGNORED_HTACCESS: ChangeCheck = {
  id: "ignored-htaccess",
  severity: "warning",
  format: "yaml",
  title: "An added or edited `.htaccess` file is ignored",
  explanation: `The server's rules are generated from the project files and \`${FALLBACK_FILE}\`. No other \`.htaccess\` file is read or deployed, so adding or editing one changes no PURL. Write its redirects as entries of a project file; \`purl-steward import htaccess\` converts them.`,
  *compare({ service: base }, { service: head, files }): Iterable<Problem> {
    for (const file of files) {
      if (file === FALLBACK_FILE || !HTACCESS_NAME.test(file) || sameFile(base.tree, head.tree, file)) continue;
      const message = `${quoteValue(file)} is ignored: it is neither read nor deployed, so its rules would have no effect. Write them as entries of a project file in ${quoteValue(`${head.settings.configFolder}/`)}.`;
      yield { file, line: 1, message };
    }
  },
};
