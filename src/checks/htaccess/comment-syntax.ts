import { handWrittenReading } from "../../formats/htaccess/htaccess-format.ts";
import type { StateCheck } from "../check.ts";

export const COMMENT_SYNTAX: StateCheck = {
  id: "comment-syntax",
  severity: "warning",
  format: "htaccess",
  title: "A comment is meant as a test or a list of owners, and cannot be read",
  explanation:
    "The test is not run, and the `# owners:` line names nobody. [The reference](htaccess.md#comments) gives the form of each.",
  run: ({ service, namespaces }) =>
    namespaces.flatMap(({ file }) => handWrittenReading(service, file)?.comments.problems ?? []),
};
