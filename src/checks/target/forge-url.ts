import { distance } from "fastest-levenshtein";
import { isProject } from "../../formats/yaml/project.ts";
import { quoteValue } from "../../text/quote.ts";
import { fileNameOf, isData } from "../file-types.ts";
import { isComplete, redirectCheck, targetFix, type WrittenRedirect, wouldGo } from "../redirects.ts";
import { BRANCHES, FOLDERS, GITHUB, GITHUB_RAW, GITHUB_ROUTES, GITHUB_SECTIONS } from "./forges.ts";

/** Why a forge has nothing at a URL. `drop` is a part of it without which it is right. */
interface UrlProblem {
  readonly cause: string;
  readonly drop?: string;
}

const RAW_FORM = `The form is \`https://${GITHUB_RAW}/OWNER/REPOSITORY/BRANCH-OR-TAG/PATH\`.`;
const ASSET_FORM = "The forms are `releases/download/TAG/FILE` and `releases/latest/download/FILE`.";
/** Stands for what a request adds to the target: any number of segments. */
const REST = "$1";

export const FORGE_URL = redirectCheck(
  {
    id: "forge-url",
    severity: "warning",
    title: "A GitHub or GitLab URL cannot exist",
    explanation: `The URL has a shape that the site never serves: it lacks the repository or the branch, keeps \`/blob/\` on the raw host, has a tag's \`v\` after the branch, or garbles the address of a release's file. ${RAW_FORM} Open the file in a browser, and copy the address behind its Raw or Download button.`,
  },
  (redirect, service) => {
    const problem = urlProblem(redirect);
    if (!problem) return undefined;
    const { value } = redirect.target;
    const isCertain = problem.drop !== undefined && value.split(problem.drop).length === 2;
    const fix = isCertain
      ? targetFix(redirect, value.replace(problem.drop, "/"), `Take out ${quoteValue(problem.drop)}`)
      : undefined;
    return { message: `${wouldGo(redirect, service)}, which cannot exist. ${problem.cause}`, fix };
  },
);

function urlProblem(redirect: WrittenRedirect): UrlProblem | undefined {
  const { host, tail } = redirect.url;
  // In an `.htaccess`, `target-slash` reports two slashes in a row.
  const path = redirect.isDirective ? redirect.url.path.replace(/\/+/g, "/") : redirect.url.path;
  const segments = (redirect.kind === "prefix" && tail === "" ? path + REST : path).split("/").slice(1);
  if (host === GITHUB_RAW) return rawFileProblem(segments, redirect);
  if (host === GITHUB) return githubProblem(segments, redirect);
  const dash = segments.indexOf("-");
  if (dash > 0 && segments[dash + 1] === "raw") return refProblem(segments.slice(dash + 2), redirect);
  if (host === "gitlab.com") return gitlabProblem(segments);
  return (redirect.isDirective ? pagesProblem(host, segments) : undefined) ?? hostProblem(host);
}

function pagesProblem(host: string, [, route = "", ref = ""]: readonly string[]): UrlProblem | undefined {
  const form = "The form is `https://OWNER.github.io/REPOSITORY/PATH`.";
  if (host === "github.io") return { cause: form };
  if (!host.endsWith(".github.io") || !["blob", "tree", "raw"].includes(route) || !BRANCHES.includes(ref))
    return undefined;
  return { cause: `GitHub Pages names no branch. ${form}`, drop: `/${route}/${ref}/` };
}

function hostProblem(host: string): UrlProblem | undefined {
  if (!host.includes("hub") && !host.includes("usercontent") && !host.startsWith("gi")) return undefined;
  const isRaw = distance(host, GITHUB_RAW) <= 3 || /^(?:raw\.)?github\.?usercontent\.[^.]+$/.test(host);
  if (isRaw && !host.startsWith("gist.")) return { cause: `The host is spelt ${quoteValue(GITHUB_RAW)}.` };
  const isGitHub = distance(host, GITHUB) === 1 || /^(?:github\.(?:org|com[^.]+)|githbu\.com|gihtub\.com)$/.test(host);
  return isGitHub ? { cause: `The host is spelt ${quoteValue(GITHUB)}.` } : undefined;
}

function rawFileProblem(segments: readonly string[], redirect: WrittenRedirect): UrlProblem | undefined {
  const [owner = "", repository = "", ...rest] = segments;
  if (isOpen(owner) || (isOpen(repository) && !repository.startsWith("v$"))) return undefined;
  if (owner === GITHUB)
    return { cause: `${quoteValue(GITHUB)} is not part of the path. ${RAW_FORM}`, drop: `/${GITHUB}/` };
  if (BRANCHES.includes(repository) || repository === "refs" || rest.length === 0) {
    return { cause: `It lacks the name of the owner or the repository. ${RAW_FORM}` };
  }
  if (repository.endsWith(".git")) return { cause: "The repository's name has no `.git` here.", drop: ".git/" };
  if (rest[0] === "releases" && /^(?:download|latest|tag|v\$\d)$/.test(rest[1] ?? "")) {
    return {
      cause: `A release's files are on ${quoteValue(GITHUB)}, and a tag follows the repository's name directly.`,
    };
  }
  return refProblem(rest, redirect);
}

/** Checks what follows the repository in the URL of a file, which must be a branch or tag and then a path. */
function refProblem(segments: readonly string[], redirect: WrittenRedirect): UrlProblem | undefined {
  const [first = "", second = ""] = segments;
  if (["blob", "tree", "raw"].includes(first)) {
    return {
      cause: `${quoteValue(`/${first}/`)} stands where the branch or tag belongs. Take it out.`,
      drop: `/${first}/`,
    };
  }
  if (first === "refs" && !isOpen(second) && !["heads", "tags", "pull", "remotes"].includes(second)) {
    return { cause: "After `refs/` comes `heads/` for a branch, or `tags/` for a tag." };
  }
  const [ref = "", ...path] = first === "refs" ? segments.slice(2) : segments;
  if (segments.some(isOpen) && (ref === "" || isOpen(ref)) && !segments.slice(0, -1).includes("")) return undefined;
  // The vocabularies behind `.htaccess` files often do keep a folder for each version.
  if (BRANCHES.includes(ref) && /^v\$\d$/.test(path[0] ?? "") && !redirect.isDirective) {
    const cause = `A tag such as \`v2024-01-31\` takes the place of the branch ${quoteValue(ref)}, and does not follow it.`;
    return { cause, drop: first === "refs" ? undefined : `/${ref}/` };
  }
  if (BRANCHES.includes(ref) && (path[0] === "blob" || path[0] === ref)) {
    return {
      cause: `${quoteValue(`/${path[0]}/`)} cannot follow the branch ${quoteValue(ref)}. Keep only the branch.`,
    };
  }
  if (ref === "v") return { cause: "The `v` is the start of a tag's name, so no slash follows it." };
  if (/^v?\d{4}-\d\d-\d\d[a-z]{3,}$/.test(ref))
    return { cause: `A slash is missing after the date in ${quoteValue(ref)}.` };
  const isFile = path.length === 0 && isComplete(redirect) && isData(fileNameOf(ref));
  if (ref === "" || FOLDERS.includes(ref) || isFile) {
    return { cause: "It lacks the branch or tag, which comes before the path of the file." };
  }
  return undefined;
}

function githubProblem(segments: readonly string[], redirect: WrittenRedirect): UrlProblem | undefined {
  const [owner = "", repository = "", route = "", ...rest] = segments;
  if (GITHUB_SECTIONS.includes(owner) || isOpen(owner) || isOpen(repository) || route === "") return undefined;
  if (route === "raw") return refProblem(rest, redirect);
  if (route === "releases") return releaseProblem(rest, redirect);
  if (GITHUB_ROUTES.has(route) || (isOpen(route) && route !== REST && route !== `v${REST}`)) return undefined;
  // Behind another prefix, the request may well name the route, as in `issues/1`.
  if (route === REST && !holdsFiles(redirect) && !takesAnyPath(redirect)) return undefined;
  if (["raw", "blob", "tree", "releases"].includes(repository)) {
    return { cause: "It lacks the name of the owner or the repository." };
  }
  return { cause: `On ${quoteValue(GITHUB)} a file never follows the repository's name directly. ${RAW_FORM}` };
}

function releaseProblem(segments: readonly string[], redirect: WrittenRedirect): UrlProblem | undefined {
  const [first = "", second = "", ...rest] = segments;
  const isFile = (name: string): boolean => isComplete(redirect) && isData(fileNameOf(name));
  if (holdsFiles(redirect) && first !== "download" && second !== "download") return { cause: ASSET_FORM };
  if (first === "" || first === REST || first.endsWith(".atom")) return undefined;
  if (first === "download" && second === "latest") return { cause: `That takes a tag named \`latest\`. ${ASSET_FORM}` };
  const isSound =
    (first === "latest" && (second === "" || (second === "download" && rest.length === 1))) ||
    (first === "download" && !["", "v"].includes(second) && !(rest.length === 0 && isFile(second))) ||
    (first === "tag" && !rest.some((name) => isFile(name) || name === REST)) ||
    (!["latest", "download", "tag"].includes(first) && second === "" && !isFile(first) && !isOpen(first));
  return isSound ? undefined : { cause: ASSET_FORM };
}

function gitlabProblem(segments: readonly string[]): UrlProblem | undefined {
  const branch = segments.findIndex((segment, index) => index > 1 && ["master", "main"].includes(segment));
  const isRouted = segments
    .slice(0, branch)
    .some((segment) => /^(?:raw|blob|tree|api|commits|artifacts|archive|blame)$/.test(segment));
  if (branch < 0 || isRouted || branch === segments.length - 1) return undefined;
  return { cause: "The form is `https://gitlab.com/GROUP/PROJECT/-/raw/BRANCH-OR-TAG/PATH`." };
}

/** Whether this is a prefix under which a project with products keeps files. */
function holdsFiles({ kind, source, namespace }: WrittenRedirect): boolean {
  return (
    kind === "prefix" &&
    isProject(namespace) &&
    namespace.products.length > 0 &&
    /^\/(?:(?:releases?|imports?)\/)?$/.test(source ?? "")
  );
}

/** Whether this is a catch-all of an `.htaccess`, which is meant for the files or terms of its namespace. */
function takesAnyPath({ isDirective, rule }: WrittenRedirect): boolean {
  return isDirective && /^\S+\s+\^?\(\.[*+]\)\$?\s/.test(rule.origin.directive ?? "");
}

function isOpen(segment: string): boolean {
  return /\$\d/.test(segment);
}
