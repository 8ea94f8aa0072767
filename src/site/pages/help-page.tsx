import type { JSX } from "preact";
import { CHECK_GROUPS } from "../../checks/catalog.ts";
import type { CheckInfo } from "../../checks/check.ts";
import { severityOf } from "../../checks/run.ts";
import type { Settings } from "../../model/settings.ts";
import { Chips, PageHead, Section } from "../components/blocks.tsx";
import { SeverityTag } from "../components/finding-item.tsx";
import { Message, Tag } from "../components/text.tsx";
import { HELP_PAGE } from "../paths.ts";
import type { Site } from "../site.ts";
import { helpTopics } from "./help-topics.ts";
import { Layout } from "./layout.tsx";

export function HelpPage({ site }: { site: Site }): JSX.Element {
  const { settings, format } = site.service;
  const topics = helpTopics(settings);
  const contents = [...topics, { id: "checks", title: "The checks" }];
  const groups = CHECK_GROUPS.map(({ title, checks }) => ({
    title,
    checks: checks.filter((check) => (check.format ?? format.name) === format.name),
  })).filter(({ checks }) => checks.length > 0);
  return (
    <Layout site={site} path={HELP_PAGE} title="Help">
      <div class="narrow help">
        <PageHead title="Help">
          <p class="lede">
            A PURL is an address that never changes. It sends each visitor on to wherever the thing is now.
          </p>
        </PageHead>
        <div class="stack">
          <nav aria-label="On this page">
            <Chips links={contents.map(({ id, title }) => ({ href: `#${id}`, text: title }))} />
          </nav>
          {topics.map(({ id, title, paragraphs }) => (
            <Section key={id} id={id} title={title}>
              {paragraphs.map((text) => (
                <p key={text}>
                  <Message text={text} />
                </p>
              ))}
            </Section>
          ))}
          <Section id="checks" title="The checks">
            {groups.map(({ title, checks }) => (
              <div key={title} class="section">
                <h3>
                  <Message text={title} />
                </h3>
                <ul class="card rows">
                  {checks.map((check) => (
                    <CheckItem key={check.id} check={check} settings={settings} />
                  ))}
                </ul>
              </div>
            ))}
          </Section>
        </div>
      </div>
    </Layout>
  );
}

function CheckItem({ check, settings }: { check: CheckInfo; settings: Settings }): JSX.Element {
  const severity = severityOf(check, settings);
  return (
    <li class="finding" id={check.id}>
      <div class="finding-head">
        {severity === "off" ? <Tag>off</Tag> : <SeverityTag severity={severity} />}
        <h4>
          <Message text={check.title} />
        </h4>
        <span class="finding-rule">{check.id}</span>
      </div>
      <p>
        <Message text={withoutLinks(check.explanation)} />
      </p>
    </li>
  );
}

/** An explanation is Markdown for the manual, whose pages the site does not have. Only the text of its links is kept. */
function withoutLinks(markdown: string): string {
  return markdown.replace(/\[([^\][`]+)\]\([^\s)]+\)/g, "$1");
}
