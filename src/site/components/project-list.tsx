import type { JSX } from "preact";
import { visible } from "../../text/quote.ts";
import type { ProjectSummary } from "../core/directory.ts";
import { projectPage } from "../paths.ts";
import { Tag } from "./text.tsx";

/** `fragment` names the part of each project's page to link to. */
export function ProjectList({
  projects,
  fragment = "",
}: {
  projects: readonly ProjectSummary[];
  fragment?: string;
}): JSX.Element {
  return (
    <ul class="directory">
      {projects.map(({ id, name, summary, status }) => (
        <li key={id}>
          <a href={projectPage(id) + fragment}>
            <span class="directory-name">
              {visible(name)} {status !== undefined && status !== "active" && <Tag>{visible(status)}</Tag>}
            </span>
            <span class="directory-summary">{visible(summary)}</span>
          </a>
        </li>
      ))}
    </ul>
  );
}
