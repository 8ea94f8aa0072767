import { purlsLeadingTo } from "../../analysis/reverse.ts";
import type { Service } from "../../formats/format.ts";
import { loadService } from "../../formats/load-service.ts";
import type { Client } from "../../model/request.ts";
import { SCHEME, unwrapped } from "../../model/typed-purl.ts";
import type { Snapshot } from "../snapshot.ts";
import { directoryOf, matching, type ProjectSummary } from "./directory.ts";
import { type Explanation, excerptOf, explanationFor, type SourceExcerpt } from "./explain.ts";
import { directiveLinesOf, foldersLeadingTo } from "./hand-written.ts";

/** The results for every way of reading what was typed in the search box. */
export interface Results {
  readonly query: string;
  readonly route?: Explanation;
  readonly projects: readonly ProjectSummary[];
  /** Absent unless the query is a URL. */
  readonly referrers?: readonly FoundPurl[];
  /** Rules whose target holds the query, where nothing else was found. */
  readonly mentions: readonly Mention[];
}

export interface FoundPurl {
  readonly purl: string;
  readonly client: Client;
  readonly via: readonly string[];
  readonly example: boolean;
  readonly place: SourceExcerpt;
}

export interface Mention {
  readonly target: string;
  readonly place: SourceExcerpt;
}

const MAX_MENTIONS = 50;

/** What the search box asks. It needs no checks, so it loads less than the editor does. */
export class SearchService {
  readonly #service: Service;
  readonly #directory: readonly ProjectSummary[];

  constructor({ tree, registry }: Snapshot) {
    this.#service = loadService(tree);
    this.#directory = directoryOf(this.#service, registry);
  }

  lookUp(typed: string): Results {
    const query = unwrapped(typed);
    const route = explanationFor(this.#service, query);
    const projects = matching(this.#directory, query);
    const urls = urlsMeantBy(query);
    const referrers = urls.flatMap((url) => referrersOf(this.#service, url));
    const found = route !== undefined || projects.length + referrers.length > 0;
    return {
      query,
      route,
      projects,
      referrers: referrers.length > 0 || (urls.length > 0 && !route) ? referrers : undefined,
      mentions: found ? [] : mentionsOf(this.#service, query.replace(SCHEME, "")),
    };
  }
}

/** A URL that is typed without its scheme may have either. */
function urlsMeantBy(query: string): string[] {
  if (SCHEME.test(query)) return [query];
  return /^[\w.-]+\.\w+\//.test(query) ? [`https://${query}`, `http://${query}`] : [];
}

function referrersOf(service: Service, url: string): FoundPurl[] {
  const folders = service.settings.handWritten && foldersLeadingTo(service, url);
  return purlsLeadingTo(service.routing, url, folders).map(
    ({ request: { path, ...client }, rule, answers, example }) => ({
      purl: service.routing.origin + path,
      client,
      via: answers.slice(0, -1).flatMap(({ location }) => location ?? []),
      example,
      place: excerptOf(service, rule),
    }),
  );
}

function mentionsOf(service: Service, text: string): Mention[] {
  if (text.length < 3) return [];
  if (service.settings.handWritten) return mentionsInText(service, text.toLowerCase());
  return [...service.routing.folders.values()]
    .flatMap(({ rules }) =>
      rules.filter(({ action: { target } }) => target?.toLowerCase().includes(text.toLowerCase())),
    )
    .slice(0, MAX_MENTIONS)
    .map((rule) => ({ target: rule.action.target ?? "", place: excerptOf(service, rule) }));
}

function mentionsInText({ namespaces }: Service, wanted: string): Mention[] {
  const mentions = namespaces.flatMap((namespace) =>
    directiveLinesOf(namespace).flatMap(({ line, text }): Mention[] => {
      const target = /\w+:\/\/[^\s"]+/.exec(text)?.[0];
      if (!target?.toLowerCase().includes(wanted)) return [];
      const { file, id: project } = namespace;
      return [{ target, place: { file, line, role: "entry", project, lines: [text], first: line } }];
    }),
  );
  return mentions.slice(0, MAX_MENTIONS);
}
