// The panel: real programs, with the headers that they send and the syntaxes that they read.
// test/clients/panel.slow.test.ts runs each of them, and fails where it does otherwise.
import type { Syntax } from "./media-types.ts";
import type { Client } from "./request.ts";

export interface PanelClient {
  /** As in `resolve --client` and a test's `client`. */
  readonly name: string;
  /** What a sentence calls it. */
  readonly label: string;
  /** The program and version that were recorded. */
  readonly program: string;
  readonly headers: Client;
  readonly reads: readonly Syntax[];
}

export const BROWSER = {
  accept:
    "text/html,application/xhtml+xml,application/xml;q=0.9,image/jxl,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7",
  // Chromium writes `HeadlessChrome` where it has no window.
  userAgent: "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36",
} as const satisfies Client;

export const PANEL: readonly PanelClient[] = [
  { name: "browser", label: "a browser", program: "Chromium 156", headers: BROWSER, reads: ["html"] },
  {
    name: "owlapi",
    label: "Protégé",
    program: "OWL API 5.1.20, on which Protégé and ROBOT are built",
    headers: {
      accept: "application/rdf+xml, application/xml; q=0.7, text/xml; q=0.6, text/plain; q=0.1, */*; q=0.09",
      userAgent: "Java/17.0.15",
    },
    reads: ["rdfxml", "turtle", "ntriples", "jsonld"],
  },
  {
    name: "jena",
    label: "Jena",
    program: "Apache Jena 4.5.0",
    headers: {
      accept:
        "text/turtle,application/n-triples;q=0.9,application/rdf+xml;q=0.7,application/trig,application/n-quads;q=0.9,application/ld+json;q=0.8,*/*;q=0.5",
      userAgent: "Java-http-client/17.0.15",
    },
    reads: ["rdfxml", "turtle", "ntriples", "jsonld"],
  },
  {
    name: "rdflib",
    label: "rdflib",
    program: "rdflib 6.1.1",
    headers: {
      accept: "application/rdf+xml,text/rdf+n3;q=0.9,application/xhtml+xml;q=0.5, */*;q=0.1",
      userAgent: "rdflib-6.1.1 (http://rdflib.net/; eikeon@eikeon.com)",
    },
    reads: ["rdfxml", "turtle", "ntriples", "jsonld"],
  },
  {
    name: "raptor",
    label: "Raptor",
    program: "Raptor 2.0.15, as rapper --guess",
    headers: {
      accept:
        "application/rdf+xml, text/rdf;q=0.6, application/n-triples, text/plain;q=0.1, text/turtle, application/x-turtle, application/turtle, text/n3;q=0.3, text/rdf+n3;q=0.3, application/rdf+n3;q=0.3, application/x-trig, application/rss;q=0.8, application/rss+xml;q=0.8, text/rss;q=0.8, application/xml;q=0.3, text/xml;q=0.3, application/atom+xml;q=0.3, text/html;q=0.2, application/xhtml+xml;q=0.4, text/html;q=0.6, application/xhtml+xml;q=0.8, application/json;q=0.1, text/json;q=0.1, text/x-nquads, */*;q=0.1",
    },
    reads: ["rdfxml", "turtle", "ntriples"],
  },
  {
    name: "jsonld",
    label: "jsonld.js",
    program: "jsonld.js 9.0.0",
    headers: { accept: "application/ld+json, application/json", userAgent: "jsonld.js" },
    reads: ["jsonld"],
  },
  {
    name: "curl",
    label: "curl",
    program: "curl 7.88.1",
    headers: { accept: "*/*", userAgent: "curl/7.88.1" },
    reads: ["html", "rdfxml", "turtle", "ntriples", "jsonld"],
  },
];

export const CLIENT_NAMES: readonly string[] = PANEL.map(({ name }) => name);

export function clientNamed(name: string | undefined): PanelClient | undefined {
  return PANEL.find((client) => client.name === name);
}

/** The client of the panel that sends exactly this Accept and this User-Agent. */
export function clientSending({ accept, userAgent }: Client): PanelClient | undefined {
  return PANEL.find(({ headers }) => headers.accept === accept && headers.userAgent === userAgent);
}

/** As `browsers: true` tells one. */
export function isBrowser({ userAgent }: Client): boolean {
  return userAgent?.startsWith("Mozilla/") ?? false;
}

/** Who asks, as a test or a command line says it. */
export interface ClientChoice extends Client {
  /** The name of one of the panel. */
  readonly client?: string;
  /** Short for the client `browser`. */
  readonly browser?: boolean;
}

/** The headers of the named client, where `accept` and `userAgent` do not replace them. */
export function headersFor({ client, browser, accept, userAgent }: ClientChoice): Client {
  const named: Client | undefined = clientNamed(client)?.headers ?? (browser ? BROWSER : undefined);
  return { accept: accept ?? named?.accept, userAgent: userAgent ?? named?.userAgent };
}

/** The panel's headers. Examples are taken from these wherever one will do. */
export const REAL_CLIENTS: readonly Client[] = PANEL.map(({ headers }) => headers);

/** The least that makes a request a browser's to `browsers: true`. Implied tests send it, and stored ones may rely on it. */
export const BROWSER_USER_AGENT = "Mozilla/5.0 (compatible; purl-steward)";

/** A media type that no file is expected to name. */
export const UNLISTED_TYPE = "application/x-unlisted";
