import type { ComponentChildren, JSX } from "preact";
import { isProject } from "../../formats/yaml/project.ts";
import { nameOf } from "../../model/namespace.ts";
import { visible } from "../../text/quote.ts";
import { Code, Tag, Url } from "../components/text.tsx";
import { fileLink, profileLink } from "../github-links.ts";
import { searchLink } from "../paths.ts";
import type { Profile, Site } from "../site.ts";

/** The side column of a project's page. A fact that no source gives is left out. */
export function Facts({ site: { home, unfinished }, profile }: { site: Site; profile: Profile }): JSX.Element {
  const { project, entry, owners, findings } = profile;
  const { baseRedirect, termBrowser, termUrl, exampleTerms = [] } = isProject(project) ? project : {};
  const { status, domain, license, contact, repository, homepage = baseRedirect?.value } = entry ?? {};
  const person = (name: string): JSX.Element => <Url url={profileLink(name, home)} label={`@${name}`} />;
  const contactOwns = owners.some(({ principal }) => nameOf(principal).toLowerCase() === contact?.toLowerCase());
  return (
    <dl class="facts">
      <Fact name="Owners">
        {owners.length === 0 && "None named, so admins approve changes"}
        {owners.map(({ principal, source }) => (
          <div key={nameOf(principal)}>
            {person(nameOf(principal))} {source !== "project file" && <span class="hint">({source})</span>}
          </div>
        ))}
      </Fact>
      {contact && !contactOwns && <Fact name="Contact in the registry">{person(contact)}</Fact>}
      {status && (
        <Fact name="Status">
          <Tag tone={status === "active" ? "good" : "plain"}>{visible(status)}</Tag>
        </Fact>
      )}
      {domain && <Fact name="Domain">{visible(domain)}</Fact>}
      {(license?.url ?? license?.label) && (
        <Fact name="Licence">
          <Url url={license?.url ?? ""} label={license?.label} />
        </Fact>
      )}
      {homepage && <Fact name="Home page">{shortLink(homepage)}</Fact>}
      {repository && repository !== homepage && <Fact name="Repository">{shortLink(repository)}</Fact>}
      {termBrowser && !project.shared && (
        <Fact name="Term browser">
          {visible(termUrl?.value.split("/")[2] || termBrowser.value)}
          {exampleTerms.map(({ value }) => (
            <div key={value}>
              <a href={`../${searchLink(value)}`}>
                <Code text={value} />
              </a>
            </div>
          ))}
        </Fact>
      )}
      {findings.length === 0 && (
        <Fact name="Checks">
          {unfinished.length > 0 ? <Tag tone="warn">cut short</Tag> : <Tag tone="good">no open findings</Tag>}
        </Fact>
      )}
      {home && (
        <Fact name="On GitHub">
          <Url url={fileLink(home, project.file)} label={project.file} />
        </Fact>
      )}
    </dl>
  );
}

function Fact({ name, children }: { name: string; children: ComponentChildren }): JSX.Element {
  return (
    <div>
      <dt class="label">{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function shortLink(url: string): JSX.Element {
  return <Url url={url} label={url.replace(/^https?:\/\/(?:www\.)?|\/$/g, "")} />;
}
