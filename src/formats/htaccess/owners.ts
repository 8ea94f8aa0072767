// Who looks after a folder: those on its `# owners:` line, or else the logins that its README and comments mention.
import { intern } from "../../cache.ts";
import { charge } from "../../meter.ts";
import { type Namespace, nameOf, type Principal, principalOf, type WrittenPrincipal } from "../../model/namespace.ts";
import type { Tree } from "../../model/tree.ts";
import { toBytes } from "../../text/bytes.ts";
import { decodeText } from "../../text/decode.ts";
import { isReadme } from "../file-names.ts";
import type { NamedOwners, OwnerOffer, Service } from "../format.ts";
import { fileOf, folderOf } from "./layout.ts";
import { OWNERS_LINE, readComments, readOwners } from "./read-comments.ts";
import { linesOf } from "./read-lines.ts";
import { mentionsIn } from "./read-logins.ts";
import type { HandWrittenRouting } from "./read-routing.ts";

const ownersByService = new WeakMap<Service, Map<string, NamedOwners>>();

/** The READMEs directly in a namespace's folder. */
function readmesIn({ routing, settings }: Service, id: string): string[] {
  const folder = (routing as HandWrittenRouting).folders.get(id === "" ? "" : toBytes(`/${id}`));
  return (folder?.fileNames ?? []).filter(isReadme).map((name) => folderOf(settings, id) + name);
}

export function readmeText(tree: Tree, file: string): string {
  const bytes = tree.get(file)?.bytes ?? new Uint8Array();
  charge(bytes.length);
  const decoded = decodeText(bytes);
  // Logins and PURLs are ASCII, so a README in a legacy code page still gives them.
  return "text" in decoded ? decoded.text : new TextDecoder().decode(bytes);
}

export function ownersIn(service: Service, id: string): NamedOwners {
  const known = intern(ownersByService, service, () => new Map<string, NamedOwners>());
  return intern(known, id, () => readFolderOwners(service, id));
}

function readFolderOwners(service: Service, id: string): NamedOwners {
  const { tree, settings } = service;
  const file = fileOf(settings, id);
  const comments = linesOf(file, tree.get(file)?.bytes ?? new Uint8Array()).filter(({ text }) => text.startsWith("#"));
  const { owners, ownerLines } = readComments({ comments, lines: [] });
  if (ownerLines.length > 0) {
    const texts = new Map(ownerLines.map(({ line, text }) => [line, text]));
    return {
      explicit: true,
      owners: owners.map(({ value, line }) => ({
        principal: value,
        listedAt: { file, line, text: texts.get(line) ?? "" },
      })),
    };
  }
  const readmeLines = readmesIn(service, id).flatMap((readme) =>
    readmeText(tree, readme)
      .split("\n")
      .map((text, index) => ({ file: readme, line: index + 1, text })),
  );
  return {
    explicit: false,
    owners: mentionsIn([...readmeLines, ...comments]).map(({ login, at: { file, line, text } }) => ({
      principal: { kind: "user", login },
      listedAt: { file, line, text: text.trim() },
    })),
  };
}

/** Extends the file's `# owners:` line, or starts the file with one. Line ends stay as they are. */
export function addOwners(text: string, owners: readonly WrittenPrincipal[]): string | undefined {
  const added = owners.map((owner) => spell(principalOf(owner))).join(", ");
  const lines = text.split("\n");
  const at = lines.findIndex((line) => OWNERS_LINE.test(line.trim()));
  if (at < 0) return `# owners: ${added}${/\r?\n/.exec(text)?.[0] ?? "\n"}${text}`;
  const line = lines[at] ?? "";
  const known = readOwners(line.trim());
  if (!known) return undefined;
  const end = line.trimEnd().replace(/\]$/, "").length;
  const separator = known.length > 0 ? ", " : " ";
  return lines.with(at, line.slice(0, end) + separator + added + line.slice(end)).join("\n");
}

export function offerOwner({ text }: Namespace, login: string): OwnerOffer {
  const written = `# owners: ${login}`;
  const lines = text.split("\n");
  const isSafe = text !== "" && !lines.some((line) => OWNERS_LINE.test(line.trim()));
  return { written, edit: isSafe ? { line: 1, endLine: 1, lines: [written, lines[0] ?? ""] } : undefined };
}

function spell(owner: Principal): string {
  return owner.kind === "user" && owner.id !== undefined ? `${owner.login}#${owner.id}` : nameOf(owner);
}
