import type { JSX } from "preact";
import { isProject } from "../../formats/yaml/project.ts";
import { visible } from "../../text/quote.ts";
import type { DistributionGroup } from "../catalog/publications.ts";
import { Chips, Section } from "../components/blocks.tsx";
import { Listing } from "../components/listing.tsx";
import { Code } from "../components/text.tsx";
import { displayName } from "../core/directory.ts";
import { editorLink, projectPage, searchLink } from "../paths.ts";
import type { Profile, Site } from "../site.ts";
import { countText } from "../words.ts";
import { Facts } from "./facts.tsx";
import { Findings } from "./findings.tsx";
import { FolderOverview } from "./folder-overview.tsx";
import { Charts, lastRunText, TargetTable } from "./health.tsx";
import { ImportList } from "./imports.tsx";
import { Layout } from "./layout.tsx";
import { Entries, Products } from "./redirects.tsx";

export function ProjectPage({ site, profile }: { site: Site; profile: Profile }): JSX.Element {
  const { project, entry, publications, findings, targets } = profile;
  const name = visible(displayName(project));
  const lines = project.text.trimEnd().split("\n");
  const urgent = findings.some(({ severity }) => severity !== "notice");
  const openFindings = findings.length > 0 && (
    <Section id="findings" title="Open findings" count={findings.length}>
      <Findings
        root="../"
        findings={findings}
        maxOpen={3}
        place={({ file, line }) => ({ text: `Line ${line}`, href: `../${editorLink(file, line)}` })}
      />
    </Section>
  );
  return (
    <Layout site={site} path={projectPage(project.id)} title={name}>
      <div class="page-head">
        <div>
          {entry?.title && <p class="eyebrow">{name}</p>}
          <h1>{entry?.title ? visible(entry.title) : name}</h1>
          <p class="lede">
            <Code text={site.service.routing.origin + project.base} />
          </p>
        </div>
        <div class="actions">
          {isProject(project) && !project.shared && (
            <a class="button" href={`../${editorLink(project.file)}#release`}>
              Add a release
            </a>
          )}
          <a class="button primary" href={`../${editorLink(project.file)}`}>
            {isProject(project) ? "Edit" : "Edit and try"}
          </a>
        </div>
      </div>
      <div class="with-facts">
        <Facts site={site} profile={profile} />
        <div class="stack">
          {urgent && openFindings}
          {isProject(project) ? (
            <Products project={project} root={site.service.settings.root} />
          ) : (
            <FolderOverview site={site} folder={project} />
          )}
          {site.lastRun && targets.length > 0 && (
            <Section id="health" title="Health of its targets" hint={lastRunText(site.lastRun)}>
              <Charts targets={targets} />
              <TargetTable targets={targets} root="../" />
            </Section>
          )}
          <Groups
            id="releases"
            title="Releases"
            groups={publications.versions.toReversed()}
            current={publications.current}
          />
          <ImportList id="imports" title="Imports" items={profile.imports} project={project.id} />
          <ImportList id="users" title="Imported by other projects" items={profile.importedBy} project={project.id} />
          <Groups id="views" title="Views" groups={publications.views} />
          {isProject(project) && <Entries project={project} />}
          {!urgent && openFindings}
          <Section id="file" title="The file">
            <details class="card fold" open>
              <summary>
                <Code text={project.file} />, {countText(lines.length, "line")}
              </summary>
              <Listing lines={lines} anchors />
            </details>
          </Section>
        </div>
      </div>
    </Layout>
  );
}

interface GroupsProps {
  readonly id: string;
  readonly title: string;
  readonly groups: readonly DistributionGroup[];
  readonly current?: DistributionGroup;
}

function Groups({ id, title, groups, current }: GroupsProps): JSX.Element | null {
  if (groups.length === 0) return null;
  const links = groups.map((group) => ({
    class: group === current ? "current" : undefined,
    href: `../${searchLink(group.distributions[0]?.path ?? "")}`,
    text: visible(group.name) + (group === current ? ", current" : ""),
  }));
  return (
    <Section id={id} title={title} count={groups.length}>
      <Chips links={links} />
    </Section>
  );
}
