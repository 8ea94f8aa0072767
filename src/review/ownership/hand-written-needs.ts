// Which changes to a repository of hand-written files only an admin may approve.

import type { Impact } from "../../analysis/impact/impact.ts";
import { mayChooseHost } from "../../checks/htaccess/chosen-host.ts";
import { type HandWrittenFile, handWrittenFile } from "../../checks/htaccess/file-check.ts";
import { isReadme } from "../../formats/file-names.ts";
import type { Service } from "../../formats/format.ts";
import { handWrittenReading } from "../../formats/htaccess/htaccess-format.ts";
import { folderOf } from "../../formats/htaccess/layout.ts";
import { NOT_MODELLED } from "../../formats/htaccess/line-fault.ts";
import { topFolderOf } from "../../model/destinations.ts";
import { ancestorsOf } from "../../model/namespace.ts";
import { percentDecode, toBytes } from "../../text/bytes.ts";
import { quotePlace } from "../../text/quote.ts";
import { hasFolder } from "./folders.ts";
import { ownersOf } from "./owners.ts";
import { slowdownReasons } from "./shared-cost.ts";

/**
 * The reasons for a file of the namespace `id`, in words that follow "because". A pattern is none of them: every rule
 * here has one, and one that is not proven safe has a finding or leaves the impact unproven.
 */
export function handWrittenReasons(base: Service, head: Service, id: string, file: string): string[] {
  const isNew = !hasFolder(base, ancestorsOf(id).at(-1) ?? id);
  const reasons = isNew ? ["it adds a new namespace"] : [];
  const entry = head.tree.get(file);
  if (file !== base.format.fileOf(base.settings, id)) {
    const isPlainReadme = isReadme(file) && (!entry || entry.kind === "file");
    return isPlainReadme ? reasons : [...reasons, "it is neither an `.htaccess` nor a README, and the server hosts it"];
  }
  if (!entry) return ["it deletes a folder's rules"];
  const reading = handWrittenReading(head, file);
  const unknown = reading?.faults.find(({ rule }) => rule === NOT_MODELLED) ?? reading?.folder.directives.unmodelled;
  if (unknown) reasons.push(`${quotePlace(unknown)} is not modelled`);
  // Otherwise a login that was only guessed could make itself an owner, and then merge by itself.
  if (ownersOf(base, file).some(({ guessed }) => guessed) && explicitOwners(base, id) !== explicitOwners(head, id)) {
    reasons.push("it changes the `# owners:` line of a folder whose maintainers were only guessed");
  }
  const [before, after] = [handWrittenFile(base, file), handWrittenFile(head, file)];
  // `open-redirect` only tries some requests on such a rule, so its silence proves nothing.
  if (after?.rules.some((rule) => mayChooseHost(after, rule))) reasons.push("a request may choose a target's host");
  const known = new Set(pageLines(before));
  if (pageLines(after).some((line) => !known.has(line))) reasons.push("it can make the server show a page of its own");
  return [...reasons, ...slowdownReasons(base, head, file)];
}

/** Whether answers change in a namespace that has no changed file, because its rules rewrite into one that has. */
export function altersOthers(
  { settings, routing }: Service,
  changedFiles: readonly string[],
  impact?: Impact,
): boolean {
  if (!settings.handWritten) return false;
  const root = folderOf(settings, "");
  const changed = new Set(changedFiles.map((file) => topFolderOf(toBytes(`/${file.slice(root.length)}`))));
  return (impact?.changes ?? []).some(({ example }) => {
    const top = topFolderOf(percentDecode(example.replace(/\?.*/s, "")));
    return routing.folders.has(top) && !changed.has(top);
  });
}

/** The lines that can serve an owner's text as a page, whose scripts would run on the host that all namespaces share. */
function pageLines(file: HandWrittenFile | undefined): string[] {
  if (!file) return [];
  const { addTypes, errorDocuments } = file.directives;
  return [
    ...addTypes
      .filter(({ extensions }) => extensions.some((extension) => isReadme(`README.${extension}`)))
      .filter(({ type }) => !/^text\/(?:plain|markdown)$/i.test(type.value)),
    ...errorDocuments.filter(({ kind, target }) => kind === "text" && target.value.includes("<")),
    ...file.rules.filter(({ flags, flagList }) => !flags.redirect && /[[,]\s*t(?:ype)?=/i.test(flagList?.value ?? "")),
    ...file.lines.filter(({ text }) => /^\W?Header\W+(?:\w+\W+){1,2}Content-Type\b/i.test(text)),
  ].map(({ text }) => text);
}

function explicitOwners(service: Service, id: string): string {
  const { explicit, owners } = service.format.ownersIn(service, id);
  return explicit ? JSON.stringify(owners.map(({ principal }) => principal)) : "";
}
