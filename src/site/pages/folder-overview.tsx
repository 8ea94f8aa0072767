import type { JSX } from "preact";
import { groupBy } from "../../cache.ts";
import { PANEL } from "../../model/clients.ts";
import type { Namespace } from "../../model/namespace.ts";
import { answerText } from "../../model/request.ts";
import { resolve } from "../../model/resolve.ts";
import { encodePath, toBytes } from "../../text/bytes.ts";
import { visible } from "../../text/quote.ts";
import { Chips, Section } from "../components/blocks.tsx";
import { HopPair } from "../components/explanation-card.tsx";
import { hopOf } from "../core/explain.ts";
import { projectPage } from "../paths.ts";
import type { Site } from "../site.ts";

/** What a hand-written folder's own PURL answers to each client, and the folders in it that have a file. */
export function FolderOverview({ site: { service }, folder }: { site: Site; folder: Namespace }): JSX.Element {
  const path = `${encodePath(toBytes(folder.base))}/`;
  const answers = PANEL.map(({ label, headers }) => ({
    label,
    hop: hopOf(service, resolve(service.routing, { ...headers, path })),
  }));
  const groups = [...groupBy(answers, ({ hop }) => answerText(hop)).values()];
  const inner = folder.shared ? [] : service.namespaces.filter(({ id }) => id.startsWith(`${folder.id}/`));
  return (
    <>
      <Section id="answers" title={`Where ${visible(folder.base)}/ leads`}>
        <dl class="card padded pairs">
          {groups.map((group, index) => {
            const name = groups.length === 1 ? "Common clients" : group.map(({ label }) => label).join(", ");
            return group[0] && <HopPair key={index} name={name} hop={group[0].hop} />;
          })}
        </dl>
      </Section>
      {inner.length > 0 && (
        <Section id="folders" title="Folders with a file of their own" count={inner.length}>
          <Chips
            links={inner.map(({ id }) => ({
              href: `../${projectPage(id)}`,
              text: visible(id.slice(folder.id.length + 1)),
            }))}
          />
        </Section>
      )}
    </>
  );
}
