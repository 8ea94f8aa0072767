import type { JSX } from "preact";
import { clientSending, isBrowser } from "../../model/clients.ts";
import type { Cause } from "../../model/directives.ts";
import { type Client, otherHeaderLines } from "../../model/request.ts";
import type { Origin } from "../../model/rule.ts";
import type { ExplainedHop, Explanation, SourceExcerpt } from "../core/explain.ts";
import { editorLink, lineAnchor, projectPage } from "../paths.ts";
import { statusText } from "../words.ts";
import { Pair } from "./blocks.tsx";
import { Listing } from "./listing.tsx";
import { AnswerText, Code, Message, Tag, Url } from "./text.tsx";

const ROLES: Readonly<Record<Origin["role"], string>> = {
  entry: "A rule",
  base: "The project's home page rule",
  product: "A product",
  term: "The project's term browser",
  home: "The project has no rule here, so the default home page",
  fallback: "No project answers, so a fallback",
  server: "Apache itself",
};

/** Where a PURL goes, hop by hop, and the line that decided each. */
export function ExplanationCard({ route }: { route: Explanation }): JSX.Element {
  return (
    <div class="card route">
      <ol>
        <li>
          <span class="label">PURL</span>
          <Code text={route.purl} />
        </li>
        {route.hops.map((hop, index) => (
          <HopItem key={index} hop={hop} />
        ))}
      </ol>
      {route.endless && <EndlessNote />}
      <OtherClients route={route} placeOf={(place) => <SourceLink place={place} />} />
    </div>
  );
}

function HopItem({ hop: { status, location, place, cause } }: { hop: ExplainedHop }): JSX.Element {
  return (
    <li>
      <span class="label">
        {location === undefined ? "Answers" : "Leads to"}{" "}
        <Tag tone={location === undefined ? "warn" : "good"}>{statusText(status)}</Tag>
      </span>
      {location !== undefined && <Url url={location} />}
      {cause && <CauseNote cause={cause} />}
      {place && place.role !== "server" && <Decision place={place} />}
      {!cause && (!place || place.role === "server") && (
        <p class="hint">No rule matches this path{place && ", so Apache answers by itself"}.</p>
      )}
    </li>
  );
}

export function CauseNote({ cause: { file, line, message } }: { cause: Cause }): JSX.Element {
  return (
    <p class="banner warn">
      <Code text={`${file}:${line}`} /> <Message text={message} />
    </p>
  );
}

function Decision({ place }: { place: SourceExcerpt }): JSX.Element {
  return (
    <figure class="decision">
      <figcaption>
        <span>
          {ROLES[place.role]} decides: <SourceLink place={place} />
        </span>
        {place.project !== undefined && <a href={editorLink(place.file, place.line)}>Edit</a>}
      </figcaption>
      {place.lines.length > 0 && <Listing lines={place.lines} first={place.first} marked={place.line} />}
    </figure>
  );
}

export function EndlessNote(): JSX.Element {
  return <p class="banner bad">It goes round in a circle, so it never arrives.</p>;
}

/** Shows where a rule is written, as a link. */
export type PlaceRenderer = (place: SourceExcerpt) => JSX.Element;

interface HopListProps {
  readonly hops: readonly ExplainedHop[];
  /** The published answer, where the draft changes it. */
  readonly before?: ExplainedHop;
  readonly placeOf?: PlaceRenderer;
}

/** The short form of a route, for a PURL that is tried on a draft. */
export function HopList({ hops, before, placeOf }: HopListProps): JSX.Element {
  return (
    <dl class="pairs">
      {before && <HopPair name="Before" hop={before} />}
      {hops.map((hop, index) => {
        const name = index > 0 ? "Then" : hop.location === undefined ? "Answers" : "Goes to";
        return <HopPair key={index} name={name} hop={hop} placeOf={placeOf} />;
      })}
    </dl>
  );
}

export function HopPair({
  name,
  hop,
  placeOf,
}: {
  name: string;
  hop: ExplainedHop;
  placeOf?: PlaceRenderer;
}): JSX.Element {
  return (
    <Pair name={name}>
      <AnswerText answer={hop} /> {placeOf && hop.place && <span class="hint">by {placeOf(hop.place)}</span>}
    </Pair>
  );
}

export function OtherClients({ route, placeOf }: { route: Explanation; placeOf: PlaceRenderer }): JSX.Element {
  const list = (label: string, pairs: readonly JSX.Element[]): JSX.Element | false =>
    pairs.length > 0 && (
      <div class="variants">
        <span class="label">{label}</span>
        <dl class="pairs">{pairs}</dl>
      </div>
    );
  const clients = route.clients.map((answer) => (
    <Pair key={answer.label} name={answer.label}>
      <AnswerText answer={answer} /> {answer.isUnreadable && <Tag tone="warn">not a format that it reads</Tag>}
    </Pair>
  ));
  const variants = route.variants.map(({ client, hop }, index) => (
    <HopPair key={index} name={clientText(client)} hop={hop} placeOf={placeOf} />
  ));
  return (
    <>
      {list("What real clients get", clients)}
      {list("Some clients are sent elsewhere", variants)}
    </>
  );
}

export function SourceLink({ place: { file, line, role, project } }: { place: SourceExcerpt }): JSX.Element {
  if (role === "server") return <b>{ROLES.server}</b>;
  const text = `${file}, line ${line}`;
  return project === undefined ? <b>{text}</b> : <a href={`${projectPage(project)}#${lineAnchor(line)}`}>{text}</a>;
}

export function clientText(client: Client): string {
  const agent = isBrowser(client) ? "browsers" : client.userAgent;
  const label = clientSending(client)?.label;
  return [...(label ? [label] : [agent, client.accept]), ...otherHeaderLines(client)].filter(Boolean).join(", ");
}
