import { redirectCheck, wouldGo } from "../redirects.ts";

/** Each pattern is tried on the host and path together. */
const CLOSED: readonly { readonly service: string; readonly at: RegExp }[] = [
  { service: "Google Code", at: /^(?:[^/]+\.googlecode\.com\/|code\.google\.com\/p\/)/ },
  { service: "SourceForge's old CVS and Subversion hosting", at: /^[^/]+\.(?:cvs|svn)\.(?:sourceforge|sf)\.net\// },
  { service: "RawGit", at: /^(?:cdn\.)?rawgit(?:hub)?\.com\// },
  { service: "Gitorious", at: /^gitorious\.org\// },
  { service: "CodePlex", at: /^(?:[^/]+\.)?codeplex\.com\// },
  { service: "BerliOS", at: /^[^/]+\.berlios\.de\// },
  { service: "Bintray", at: /^(?:[^/]+\.)?bintray\.com\// },
  { service: "Fedora Hosted", at: /^(?:[^/]+\.)?fedorahosted\.org\// },
  { service: "Alioth", at: /^(?:[^/]+\.)?alioth\.debian\.org\// },
  { service: "Gna!", at: /^(?:[^/]+\.)?gna\.org\// },
  { service: "Wikispaces", at: /^(?:[^/]+\.)?wikispaces\.com\// },
  { service: "Google+", at: /^plus\.google\.com\// },
  { service: "Google Drive's web hosting", at: /^(?:[^/]+\.)?googledrive\.com\/host\// },
  { service: "Dropbox's public folder", at: /^dl\.dropbox(?:usercontent)?\.com\/u\// },
];

export const DEAD_HOST = redirectCheck(
  {
    id: "dead-host",
    severity: "warning",
    title: "The target is on a service that has shut down",
    explanation: `Point the PURL at the place to which the files have moved. These are known to be closed: ${CLOSED.map(({ service }) => service).join(", ")}.`,
  },
  (redirect, { settings }) => {
    const place = redirect.url.host + (redirect.url.path || "/");
    const closed = CLOSED.find(({ at }) => at.test(place));
    if (!closed) return undefined;
    return {
      message: `${wouldGo(redirect, settings)}, but ${closed.service} has shut down. Point it at the new home.`,
    };
  },
);
