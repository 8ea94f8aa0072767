import type { JSX } from "preact";
import { byEntry } from "../../model/rule.ts";
import type { Severity } from "../../model/settings.ts";
import { summaryOf } from "../../monitor/health.ts";
import { fails, works } from "../../monitor/state.ts";
import { PageHead, Section } from "../components/blocks.tsx";
import { ProjectList } from "../components/project-list.tsx";
import { displayName, type ProjectSummary } from "../core/directory.ts";
import { editorLink, STATUS_PAGE } from "../paths.ts";
import type { Profile, Site } from "../site.ts";
import { countText, cutShortText, numberText, percentText } from "../words.ts";
import { Findings } from "./findings.tsx";
import { Charts, lastRunText, TargetTable } from "./health.tsx";
import { Layout } from "./layout.tsx";

export function StatusPage({ site }: { site: Site }): JSX.Element {
  const { service, profiles, targets, lastRun } = site;
  const filesWithPage = new Set(profiles.map(({ project }) => project.file));
  const findings = site.findings.filter(({ severity, file }) => severity !== "notice" || !filesWithPage.has(file));
  const cutShort = cutShortText(site.unfinished);
  const notices = site.findings.length - findings.length;
  const withFailures = profiles.filter((profile) => failing(profile) > 0).sort((a, b) => failing(b) - failing(a));
  return (
    <Layout site={site} path={STATUS_PAGE} title="Status">
      <PageHead title="Status">
        <p class="lede">{headline(site)}</p>
      </PageHead>
      <div class="stack">
        <dl class="figures">
          {figuresOf(site).map(([name, value]) => (
            <div key={name} class="card padded">
              <dt class="label">{name}</dt>
              <dd class="figure">{numberText(value)}</dd>
            </div>
          ))}
        </dl>
        <Section id="health" title="Health of the targets" hint={lastRun && lastRunText(lastRun)}>
          {lastRun ? (
            <>
              <Charts targets={targets} />
              <TargetTable targets={targets.filter(({ state }) => state !== "ok")} root="" />
            </>
          ) : (
            <p class="card padded hint">
              This site was built without the monitor's history, so their health is not known.
            </p>
          )}
        </Section>
        {withFailures.length > 0 && (
          <Section id="projects" title="Projects with failing targets" count={withFailures.length}>
            <ProjectList projects={withFailures.map(failureSummary)} fragment="#health" />
          </Section>
        )}
        <Section
          id="findings"
          title="Open findings"
          count={findings.length}
          hint={notices > 0 ? `The projects' own pages also list ${countText(notices, "notice")}.` : undefined}
        >
          {cutShort && <p class="banner warn">{cutShort}</p>}
          {findings.length === 0 && !cutShort && <p class="banner good">There are no errors and no warnings.</p>}
          <Findings
            findings={findings}
            maxOpen={10}
            place={({ file, line }) => ({
              text: `${file}, line ${line}`,
              href: service.readings.has(file) ? editorLink(file, line) : undefined,
            })}
          />
        </Section>
      </div>
    </Layout>
  );
}

function failureSummary({ project, targets }: Profile): ProjectSummary {
  const { availability } = summaryOf(targets.flatMap(({ samples }) => samples));
  const summary = `${failing({ targets })} of ${targets.length} failing, ${percentText(availability)} available`;
  return { id: project.id, name: displayName(project), summary };
}

function headline(site: Site): string {
  const errors = countOf(site, "error");
  const extent = site.unfinished.length > 0 ? ", as far as they could be checked" : "";
  const files = `The PURL files have ${errors === 0 ? "no errors" : countText(errors, "error")}${extent}.`;
  if (!site.lastRun || site.lastRun.suspect) return files;
  const count = failing(site);
  const all = countText(site.targets.length, "target");
  return `${files} At the last check, ${count === 0 ? "none" : numberText(count)} of ${all} failed.`;
}

function figuresOf(site: Site): [string, number][] {
  const { profiles, targets, lastRun } = site;
  const { settings, readings, routing } = site.service;
  const redirects = settings.handWritten
    ? [...readings.values()].reduce((sum, { rules }) => sum + byEntry(rules).size, 0)
    : [...routing.folders.values()].reduce((sum, { rules }) => sum + rules.length, 0);
  const health: [string, number][] = [
    ["Targets working", targets.filter(({ state }) => works(state)).length],
    ["Targets failing", failing(site)],
  ];
  return [
    ["Projects", profiles.length],
    ["Redirect rules", redirects],
    ["Errors", countOf(site, "error")],
    ["Warnings", countOf(site, "warning")],
    ...(lastRun ? health : []),
  ];
}

function countOf({ findings }: Site, severity: Severity): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

function failing({ targets }: Pick<Profile, "targets">): number {
  return targets.filter(({ state }) => fails(state)).length;
}
