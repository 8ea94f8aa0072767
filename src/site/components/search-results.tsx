import type { JSX } from "preact";
import type { FoundPurl, Results } from "../core/search-service.ts";
import { searchLink } from "../paths.ts";
import { countText } from "../words.ts";
import { Section } from "./blocks.tsx";
import { clientText, ExplanationCard, SourceLink } from "./explanation-card.tsx";
import { ProjectList } from "./project-list.tsx";
import { Code, Tag } from "./text.tsx";

const MAX_PROJECTS = 60;

export function SearchResults({ results }: { results: Results }): JSX.Element {
  const { query, route, projects, referrers, mentions } = results;
  return (
    <>
      {projects.length > 0 && (
        <Section id="found-projects" title="Projects" count={projects.length}>
          <ProjectList projects={projects.slice(0, MAX_PROJECTS)} />
          {projects.length > MAX_PROJECTS && (
            <p class="hint">And {countText(projects.length - MAX_PROJECTS, "more project")}. Type more to narrow it.</p>
          )}
        </Section>
      )}
      {route && (
        <Section id="route" title="Where it leads">
          <ExplanationCard route={route} />
        </Section>
      )}
      {referrers && (
        <Section id="leads" title="PURLs that lead to this URL" count={referrers.length}>
          {referrers.length === 0 ? (
            <p class="card padded hint">None does. The URL must match exactly, down to http or https.</p>
          ) : (
            <ul class="card rows">
              {referrers.map((found, index) => (
                <ReferrerRow key={index} found={found} />
              ))}
            </ul>
          )}
        </Section>
      )}
      {mentions.length > 0 && (
        <Section id="mentions" title="Targets that mention it">
          <ul class="card rows">
            {mentions.map(({ target, place }, index) => (
              <li key={index}>
                <Code text={target} />
                <p class="hint">
                  <SourceLink place={place} />
                </p>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {!route && !referrers && projects.length + mentions.length === 0 && (
        <p class="card padded hint">
          Nothing here goes by <Code text={query} />. Try part of a project's name, or paste a whole URL.
        </p>
      )}
    </>
  );
}

/** A summary for screen readers. */
export function summaryOf({ route, projects, referrers = [], mentions }: Results): string {
  const end = route?.hops.at(-1);
  const parts = [
    projects.length > 0 && countText(projects.length, "project"),
    end && (end.location === undefined ? `it answers ${end.status}` : `it leads to ${end.location}`),
    referrers.length > 0 && `${countText(referrers.length, "PURL")} for this URL`,
    mentions.length > 0 && countText(mentions.length, "similar target"),
  ];
  return parts.filter(Boolean).join("; ") || "Nothing found";
}

function ReferrerRow({ found: { purl, client, via, example, place } }: { found: FoundPurl }): JSX.Element {
  return (
    <li>
      <a href={searchLink(purl)}>
        <Code text={purl} />
      </a>{" "}
      {clientText(client) && <Tag tone="info">{clientText(client)}</Tag>} {example && <Tag>one of many</Tag>}
      <p class="hint">
        <SourceLink place={place} />
        {via.map((url) => (
          <span key={url}>
            , through <Code text={url} />
          </span>
        ))}
      </p>
    </li>
  );
}
