// What is known of the sites on which projects keep their files.
import type { Url } from "../url.ts";

export const GITHUB = "github.com";
export const GITHUB_RAW = "raw.githubusercontent.com";

export const BRANCHES: readonly string[] = ["master", "main", "develop", "development", "devel", "gh-pages"];

/** Folders that many repositories have, and nobody names a branch after. */
export const FOLDERS: readonly string[] = ["src", "imports", "subsets", "components", "patterns"];

/** What may follow `github.com/OWNER/REPOSITORY/`. */
export const GITHUB_ROUTES: ReadonlySet<string> = new Set(
  `actions activity archive assets attestations blame blob branches commit commits community compare contribute
   contributors deployments discussions edit files find fork forks graphs info issues labels milestone milestones network
   new packages pkgs projects pull pulls pulse raw releases search security settings stargazers tags tarball tree
   watchers wiki workflows zipball`.split(/\s+/),
);

/** First segments on github.com that are not an account. */
export const GITHUB_SECTIONS: readonly string[] =
  "orgs users topics apps marketplace sponsors downloads user-attachments features settings enterprises".split(" ");

/** A page about a file, by its host and the rest of its URL, and how to reach the file itself. */
export interface Viewer {
  readonly host: RegExp;
  readonly page: RegExp;
  /** The same URL, told to download. */
  readonly unless?: RegExp;
  readonly advice: string;
  /** Rewrites the whole URL, where that takes nothing but the URL. */
  readonly raw?: readonly [RegExp, string];
}

const RAW_BUTTON = "Use the address behind the page's Raw or Download button.";

const VIEWERS: readonly Viewer[] = [
  {
    host: /^github\.com$/,
    page: /^\/[^/]+\/[^/]+\/(?:blob|tree|blame|edit)\//,
    unless: /[?&]raw=/,
    advice: RAW_BUTTON,
    raw: [/^https?:\/\/(?:www\.)?github\.com(\/[^/]+\/[^/]+)\/(?:blob|tree|blame|edit)\//i, `https://${GITHUB_RAW}$1/`],
  },
  {
    host: /^github\.com$/,
    page: /^(?:\/[^/]+){1,2}(?:\/releases(?:\/latest|\/tag\/[^/]+)?|\/wiki(?:\/.*)?)?\/?$/,
    advice: RAW_BUTTON,
  },
  { host: /./, page: /\/-\/(?:blob|tree|blame)\//, advice: RAW_BUTTON, raw: [/\/-\/(?:blob|tree|blame)\//, "/-/raw/"] },
  { host: /^gitlab\./, page: /\/(?:blob|tree)\//, advice: RAW_BUTTON, raw: [/\/(?:blob|tree)\//, "/-/raw/"] },
  {
    host: /^(?:bitbucket\.org|codeberg\.org)$/,
    page: /^\/[^/]+\/[^/]+\/src\//,
    advice: RAW_BUTTON,
    raw: [/^(\w+:\/(?:\/[^/]+){3})\/src\//, "$1/raw/"],
  },
  { host: /^huggingface\.co$/, page: /\/blob\//, advice: RAW_BUTTON, raw: [/\/blob\//, "/resolve/"] },
  { host: /^gist\.github\.com$/, page: /^/, unless: /\/raw\b/, advice: RAW_BUTTON },
  { host: /^sourceforge\.net$/, page: /^\/p\/.*\/tree\//, unless: /format=raw/, advice: "End it with `?format=raw`." },
  { host: /^dropbox\.com$/, page: /^\/s(?:cl)?\//, unless: /[?&](?:dl|raw)=1/, advice: "Give it `dl=1` in its query." },
  { host: /^drive\.google\.com$/, page: /^\/(?:file\/d\/|open\b|drive\/)/, advice: RAW_BUTTON },
  { host: /^zenodo\.org$/, page: /^\/records?\/\d+\/?(?:[?#]|$)/, advice: RAW_BUTTON },
  { host: /^osf\.io$/, page: /^\/\w+\/?$/, advice: "End it with `/download`." },
  { host: /^(?:bioportal\.bioontology\.org|agroportal\.lirmm\.fr)$/, page: /^\/ontologies\//, advice: RAW_BUTTON },
];

/** Sites on which anyone can publish: a host, and the folders that stand before the account, bucket or package. */
const SHARED_HOSTS: readonly (readonly [host: RegExp, folders?: RegExp])[] = [
  [/^(?:gist\.|raw\.|codeload\.)?github\.com$/, /^(?:orgs|users)\//],
  [/^(?:raw|gist|media)\.githubusercontent\.com$/, /^media\//],
  [/^(?:gitlab\.com|bitbucket\.org|codeberg\.org|gitee\.com|git\.sr\.ht)$/],
  [/^(?:(?:raw|rawcdn|gl|glcdn)\.githack\.com|(?:cdn\.)?rawgit\.com)$/],
  [/^(?:cdn\.jsdelivr\.net|cdn\.statically\.io)$/, /^(?:gh|gl|npm)\//],
  [/^unpkg\.com$/],
  [/^huggingface\.co$/, /^(?:datasets|spaces)\//],
  [/^(?:downloads\.)?sourceforge\.net$/, /^(?:projects?|p)\//],
  [/^(?:s3(?:[.-][\w.-]+)?\.amazonaws\.com|storage\.googleapis\.com)$/],
  [/^sites\.google\.com$/, /^(?:site|view)\//],
  [/^(?:bit\.ly|tinyurl\.com)$/],
];

export function viewerOf({ host, path, tail }: Url): Viewer | undefined {
  const rest = path + tail;
  return VIEWERS.find((viewer) => viewer.host.test(host) && viewer.page.test(rest) && !viewer.unless?.test(rest));
}

/** Whether the URL is where a forge serves bare files, and has no page for a folder. */
export function servesFilesOnly({ host, path }: Url): boolean {
  if (host === GITHUB) return /^\/[^/]+\/[^/]+\/(?:raw|releases\/(?:latest\/)?download)(?:\/|$)/.test(path);
  // A service such as a documentation generator may take the whole URL of a file in its path.
  return host === GITHUB_RAW || /^(?!\/(?:[\w=-]+\/){0,3}https?:\/).*\/-\/raw(?:\/|$)/s.test(path);
}

/** `owner/name` in lower case, for a URL in a repository on GitHub. */
export function repositoryOf({ host, segments: [owner, name] }: Url): string | undefined {
  return (host === GITHUB || host === GITHUB_RAW) && owner && name ? `${owner}/${name}`.toLowerCase() : undefined;
}

/** An issue list or a wiki, which people put behind a prefix only to name the page itself. */
export function isProjectPage({ host, path, tail }: Url): boolean {
  return tail === "" && (host === GITHUB || path.includes("/-/")) && /\/(?:issues|wiki|discussions)$/.test(path);
}

/** Whose content a URL on a shared host is. Undefined for any other host. */
export function accountOf({ host, path }: Url): string | undefined {
  const site = SHARED_HOSTS.find(([pattern]) => pattern.test(host.replace(/\.$/, "")));
  if (!site) return undefined;
  const [, folders = /^/] = site;
  // A package's version follows an `@`, and is the package's own.
  return /^@?[^/@]*/.exec(path.replace(/^\/+/, "").replace(folders, ""))?.[0];
}
