import type { JSX } from "preact";
import { expectationsOf } from "../../formats/tests.ts";
import { isProject } from "../../formats/yaml/project.ts";
import { ancestorsOf } from "../../model/namespace.ts";
import { Section } from "../components/blocks.tsx";
import { ProjectList } from "../components/project-list.tsx";
import { Code } from "../components/text.tsx";
import { directoryOf, displayName } from "../core/directory.ts";
import { HOME_PAGE, searchLink } from "../paths.ts";
import type { Profile, Site } from "../site.ts";
import { Layout } from "./layout.tsx";

export function HomePage({ site }: { site: Site }): JSX.Element {
  const all = directoryOf(site.service, site.registry);
  // There may be thousands of hand-written folders, so those inside another are left to its page and to the search.
  const parents = new Set(site.service.settings.handWritten ? all.map(({ id }) => id) : []);
  const directory = all.filter(({ id }) => !ancestorsOf(id).some((parent) => parents.has(parent)));
  const examples = examplesOf(site);
  const kinds = `project, ${site.service.settings.terms ? "term id, " : ""}PURL or target URL`;
  return (
    <Layout site={site} path={HOME_PAGE} title="Permanent URLs" script="search.js">
      <div class="hero">
        <h1>Where does it lead?</h1>
        <p class="lede">Look up a permanent URL, see which line decides it, and propose a change.</p>
        <search>
          <form class="search" action={HOME_PAGE}>
            <svg width="20" height="20" aria-hidden="true">
              <circle cx="8.5" cy="8.5" r="6.5" />
              <path d="m13.5 13.5 5 5" />
            </svg>
            <input
              class="input"
              id="query"
              type="search"
              name="q"
              aria-label={`Search for a ${kinds}`}
              placeholder={`A ${kinds}`}
              autocomplete="off"
              autocapitalize="off"
              spellcheck={false}
            />
          </form>
        </search>
        <p class="examples">
          {examples.length > 0 && <span class="hint">Try</span>}
          {examples.map((example) => (
            <a key={example} href={searchLink(example)}>
              <Code text={example} />
            </a>
          ))}
        </p>
        <noscript>
          <p class="banner info">Searching needs JavaScript. Every project's page reads without it.</p>
        </noscript>
      </div>
      <div id="results" />
      <Section id="directory" title="Projects" count={directory.length}>
        <ProjectList projects={directory} />
      </Section>
    </Layout>
  );
}

/** A name, a term and a PURL of the first project that has them. Projects with an error come last. */
function examplesOf({ service, profiles }: Site): string[] {
  const rank = ({ project, findings }: Profile): number =>
    project.shared ? 2 : Number(findings.some(({ severity }) => severity === "error"));
  const projects = profiles.toSorted((a, b) => rank(a) - rank(b)).map(({ project }) => project);
  const withTerms = projects.filter(isProject).find(({ exampleTerms }) => exampleTerms.length > 0);
  const project = withTerms ?? projects.find(({ id }) => /^[a-z]/i.test(id)) ?? projects[0];
  if (!project) return [];
  const purl = expectationsOf(service, [project]).find(({ kind }) => kind !== "base" && kind !== "term");
  const examples = [
    project.shared ? undefined : displayName(project),
    withTerms?.exampleTerms[0]?.value,
    purl?.request.path ?? (isProject(project) ? undefined : `${project.base}/`),
  ];
  return examples.filter((example) => example !== undefined);
}
