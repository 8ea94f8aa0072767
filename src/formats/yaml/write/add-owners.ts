import { isNode, isSeq, parseDocument, type YAMLSeq } from "yaml";
import type { Namespace, WrittenPrincipal } from "../../../model/namespace.ts";
import type { OwnerOffer } from "../../format.ts";
import { editYaml } from "./edit-yaml.ts";
import { inlineYaml, scalarYaml } from "./write-yaml.ts";

export function addOwners(text: string, owners: readonly WrittenPrincipal[]): string | undefined {
  if (parseDocument(text).errors.length > 0) return undefined;
  const edited = listIn(text)
    ? owners.reduce(append, text)
    : editYaml(text, { kind: "set", path: ["owners"], value: owners, after: ["idspace", "base_url"] });
  const ended = text.endsWith("\n") ? edited : edited.replace(/\n$/, "");
  return onlyAdds(text, ended) ? ended : undefined;
}

/** This looks at lines and does not parse the file again, because a review may make an offer for every file. */
export function offerOwner({ text, idspace }: Namespace, login: string): OwnerOffer {
  const written = `owners: [${scalarYaml(login)}]`;
  const lines = text.split("\n");
  const at = lines.findIndex((line) => /^["']?owners\b/.test(line));
  if (at >= 0) {
    const next = lines.slice(at + 1).find((line) => !/^\s*(?:#|$)/.test(line)) ?? "";
    const isEmpty = /^owners:\s*(?:\[\s*\]|null|~)?$/.test(lines[at]?.trimEnd() ?? "") && !/^[\s-]/.test(next);
    return { written, edit: isEmpty ? { line: at + 1, endLine: at + 1, lines: [written] } : undefined };
  }
  const { line, value } = idspace;
  const above = lines[line - 1] ?? "";
  const isPlain = above.startsWith("idspace:") && above.includes(value);
  return { written, edit: isPlain ? { line, endLine: line, lines: [above, written] } : undefined };
}

function listIn(text: string): YAMLSeq | undefined {
  const list = parseDocument(text).get("owners", true);
  return isSeq(list) ? list : undefined;
}

function append(text: string, owner: WrittenPrincipal): string {
  const list = listIn(text);
  if (list === undefined) return text;
  if (!list.flow) {
    return editYaml(text, { kind: "insert", path: ["owners", list.items.length - 1], side: "after", value: owner });
  }
  const last = list.items.at(-1);
  const at = isNode(last) ? (last.range?.[1] ?? 0) : (list.range?.[0] ?? 0) + 1;
  return `${text.slice(0, at)}${last === undefined ? "" : ", "}${inlineYaml(owner)}${text.slice(at)}`;
}

/** Whether every character of the old text is still there, in order. An `owners: null` may lose its value. */
function onlyAdds(before: string, after: string): boolean {
  let at = 0;
  for (const character of before.replace(/^(owners:)[ \t]+(?:null|~)/m, "$1")) {
    at = after.indexOf(character, at) + 1;
    if (at === 0) return false;
  }
  return true;
}
