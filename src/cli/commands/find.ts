import { InvalidArgumentError } from "commander";
import { purlsLeadingTo, type Referrer } from "../../analysis/reverse.ts";
import { requireRepository } from "../../formats/load-service.ts";
import { isBrowser } from "../../model/clients.ts";
import { type Client, otherHeaderLines } from "../../model/request.ts";
import { writtenOrigin } from "../../model/rule.ts";
import { folderService } from "../../sources/settings-file.ts";
import { versionedJson } from "../../text/json.ts";
import { visible } from "../../text/quote.ts";
import { reportLostRules } from "../input.ts";
import { type Define, examples, formatOption, repoOption, settingsOption } from "../options.ts";

interface Options {
  readonly settings?: string;
  readonly repo: string;
  readonly format: "text" | "json";
}

export const define: Define = (command) => {
  command
    .description("Say which PURLs lead to a URL, directly or through other PURLs. Nothing is sent to the URL.")
    .argument("<URL>", "a full URL, such as that of a file you publish", fullUrl)
    .addOption(repoOption())
    .addOption(settingsOption())
    .addOption(formatOption("text", "json"))
    .addHelpText("after", examples("find https://example.org/abc/v1/abc.owl"))
    .action((url: string, { repo, format, settings }: Options) => {
      const service = requireRepository(folderService(repo, settings), repo);
      const { routing } = service;
      const found = purlsLeadingTo(routing, url).map((referrer) => foundOf(routing.origin, referrer));
      if (format === "json") console.log(versionedJson({ url, purls: found }));
      else if (found.length === 0) console.error(`No PURL leads to ${visible(url)}.`);
      else console.log(found.map(lineOf).join("\n"));
      reportLostRules(service);
    });
};

interface Found extends Client {
  readonly purl: string;
  readonly path: string;
  readonly status: number;
  /** Null where Apache answers by itself, as when it adds a slash. */
  readonly file: string | null;
  readonly line: number | null;
  readonly via: readonly string[];
  readonly browser: boolean;
  readonly example: boolean;
}

function foundOf(origin: string, { request, rule, answers, example }: Referrer): Found {
  return {
    purl: origin + request.path,
    path: request.path,
    status: rule.action.status,
    file: writtenOrigin(rule)?.file ?? null,
    line: writtenOrigin(rule)?.line ?? null,
    via: answers.slice(0, -1).flatMap(({ location }) => location ?? []),
    accept: request.accept,
    userAgent: request.userAgent,
    headers: request.headers,
    browser: isBrowser(request),
    example,
  };
}

function lineOf(found: Found): string {
  const { purl, file, line, via, accept, userAgent, browser, example } = found;
  const notes = [
    accept !== undefined && `for ${accept}`,
    userAgent !== undefined && (browser ? "for browsers" : `for user-agent: ${userAgent}`),
    ...otherHeaderLines(found).map((header) => `for ${header}`),
    via.length > 0 && `through ${via.join(", then ")}`,
    example && "one of many",
  ];
  return visible([purl, file === null ? "by Apache itself" : `${file}:${line}`, ...notes.filter(Boolean)].join("  "));
}

function fullUrl(text: string): string {
  if (/^[a-z][a-z\d+.-]*:\/\/[^/]/i.test(text.trim())) return text.trim();
  throw new InvalidArgumentError("Give the whole URL, from its https:// on.");
}
