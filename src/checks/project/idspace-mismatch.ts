import { fileOf, idOf, isSafeName } from "../../config/layout.ts";
import { code } from "../../config/problem.ts";
import type { StateCheck } from "../check.ts";

export const IDSPACE_MISMATCH: StateCheck = {
  id: "idspace-mismatch",
  severity: "error",
  locked: true,
  title: "The IDSPACE is not the file's name",
  explanation:
    "A file's name decides which PURLs and owners it has, and its `idspace` which terms. If the two differ, one of them is misspelt or left from a copied file.",
  *run({ service: { settings }, projects }) {
    for (const { file, id, base, shared, idspace } of projects) {
      const claimed = idOf(settings, idspace.value);
      if (shared || claimed === id) continue;
      const rename =
        isSafeName(settings, claimed) && !claimed.endsWith(".")
          ? `, or rename the file to ${code(fileOf(settings, claimed))}`
          : "";
      const message = `This file answers for ${code(base)}, but its IDSPACE is ${code(idspace.value)}. Make \`idspace\` spell ${code(id)}${rename}.`;
      yield { file, line: idspace.line, column: idspace.column, message };
    }
  },
};
