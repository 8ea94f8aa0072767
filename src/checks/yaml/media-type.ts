import { distance } from "fastest-levenshtein";
import { projectsOf, purlOf } from "../../formats/yaml/project.ts";
import { linesOf } from "../../model/namespace.ts";
import { valueFix } from "../../model/problem.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";
import { meantMediaType } from "../file-types.ts";

const TOP_LEVELS = "* application audio example font haptics image message model multipart text video chemical".split(
  " ",
);

export const MEDIA_TYPE: StateCheck = {
  id: "media-type",
  severity: "warning",
  format: "yaml",
  title: "A media type is misspelt",
  explanation:
    "Clients ask for a type by its exact name, so none would get this choice. A name that is close to a well-known one is reported, unless the entry has the well-known one too. Other names are taken on trust.",
  *run({ namespaces }) {
    for (const project of projectsOf({ namespaces })) {
      for (const entry of project.entries) {
        const types = entry.branches.flatMap((branch) => branch.accept);
        for (const type of types) {
          const written = type.value.toLowerCase();
          const meant = meantMediaType(written);
          const opening = `A client that asks ${quoteValue(purlOf(project, entry))} for`;
          const place = { file: project.file, line: type.line, column: type.column };
          if (meant !== undefined && !types.some(({ value }) => value.toLowerCase() === meant)) {
            const fix =
              distance(written, meant) <= 2 ? valueFix(linesOf(project), type, meant, `Write ${meant}`) : undefined;
            yield {
              ...place,
              fix,
              message: `${opening} ${quoteValue(meant)} would not get this choice, which says ${quoteValue(type.value)}. Correct the name.`,
            };
          } else if (meant === undefined && !TOP_LEVELS.includes(written.split("/")[0] ?? "")) {
            yield {
              ...place,
              message: `No client asks for ${quoteValue(type.value)}, since a media type starts with \`application/\`, \`text/\`, \`image/\` or the like. Correct the name.`,
            };
          }
        }
      }
    }
  },
};
