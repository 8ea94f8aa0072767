import { redirectCheck, wouldGo } from "../redirects.ts";

interface ClosedService {
  readonly service: string;
  /** It is tried on the host and path together. */
  readonly at: RegExp;
  /** A page that reports the closing. A service without one is not listed. */
  readonly source: string;
}

const CLOSED: readonly ClosedService[] = [
  { service: "RawGit", at: /^(?:cdn\.)?rawgit(?:hub)?\.com\//, source: "https://github.com/valueflows/agent/pull/72" },
  {
    service: "Google Code",
    at: /^(?:[^/]+\.googlecode\.com\/|code\.google\.com\/p\/)/,
    source: "https://www.slashgear.com/google-code-is-shutting-down-gives-way-to-github-12373459/",
  },
  { service: "Gitorious", at: /^gitorious\.org\//, source: "https://en.wikipedia.org/wiki/Gitorious" },
  {
    service: "CodePlex",
    at: /^(?:[^/]+\.)?codeplex\.com\//,
    source: "https://www.eweek.com/development/microsoft-to-shut-down-codeplex-development-repository",
  },
  {
    service: "BerliOS",
    at: /^[^/]+\.berlios\.de\//,
    source: "https://wiki.gentoo.org/wiki/Upstream_repository_shutdowns",
  },
  {
    service: "Bintray",
    at: /^(?:[^/]+\.)?bintray\.com\//,
    source: "https://www.infoq.com/news/2021/02/jfrog-jcenter-bintray-closure/",
  },
  {
    service: "Alioth",
    at: /^(?:[^/]+\.)?alioth\.debian\.org\//,
    source: "https://wiki.debian.org/Alioth?action=recall&rev=90",
  },
  {
    service: "Wikispaces",
    at: /^(?:[^/]+\.)?wikispaces\.com\//,
    source: "https://www.chronicle.com/blogs/profhacker/good-bye-wikispaces",
  },
  {
    service: "Google+",
    at: /^plus\.google\.com\//,
    source: "https://www.mercurynews.com/2019/01/31/still-using-google-you-wont-be-after-april-2/",
  },
  {
    service: "Google Drive's web hosting",
    at: /^(?:[^/]+\.)?googledrive\.com\/host\//,
    source: "http://unorthodox-engineers.blogspot.com/2015/10/google-drive-hosting-not-anymore.html",
  },
  {
    service: "Dropbox's public folder",
    at: /^dl\.dropbox(?:usercontent)?\.com\/u\//,
    source:
      "https://www.nashvillechatterclass.com/dropbox-public-folders-will-now-converted-standard-private-folders/21996/",
  },
];

export const DEAD_HOST = redirectCheck(
  {
    id: "dead-host",
    severity: "warning",
    title: "The target is on a service that has shut down",
    explanation: `Point the PURL at the place to which the files have moved. These are known to be closed, and each link is to a report of that: ${CLOSED.map(({ service, source }) => `[${service}](${source})`).join(", ")}.`,
  },
  (redirect, service) => {
    const place = redirect.url.host + (redirect.url.path || "/");
    const closed = CLOSED.find(({ at }) => at.test(place));
    if (!closed) return undefined;
    return {
      message: `${wouldGo(redirect, service)}, but ${closed.service} has shut down. Point it at the new home.`,
    };
  },
);
