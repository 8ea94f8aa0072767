import { InvalidArgumentError, Option } from "commander";
import { requireRepository } from "../../formats/load-service.ts";
import { CLIENT_NAMES, headersFor } from "../../model/clients.ts";
import { parseHeader, withHeader } from "../../model/request.ts";
import { resolve } from "../../model/resolve.ts";
import { otherHostOf, pathOfPurl } from "../../model/typed-purl.ts";
import { type ResolvedPurl, renderResolutions } from "../../report/resolutions.ts";
import { folderService } from "../../sources/settings-file.ts";
import { visible } from "../../text/quote.ts";
import { readPurlList, reportLostRules } from "../input.ts";
import { type Define, examples, formatOption, repoOption, settingsOption } from "../options.ts";
import { paintFor } from "../terminal.ts";

type Header = readonly [name: string, value: string];

interface Options {
  readonly settings?: string;
  readonly repo: string;
  readonly accept?: string;
  readonly userAgent?: string;
  readonly browser?: boolean;
  readonly client?: string;
  readonly header?: readonly Header[];
  readonly explain?: boolean;
  readonly format: "text" | "tsv" | "json";
}

export const define: Define = (command) => {
  command
    .description("Say what Apache would answer for each PURL, and which line of which file decides.")
    .argument("<PURL...>", "paths, URLs or term ids, or - to read them from standard input, one a line")
    .addOption(repoOption())
    .addOption(settingsOption())
    .option("--accept <TYPES>", "the Accept header to send")
    .option("--user-agent <NAME>", "the User-Agent header to send")
    .option("--browser", "send a web browser's Accept and User-Agent")
    .addOption(
      new Option("--client <NAME>", "send the headers of a real program").choices(CLIENT_NAMES).conflicts("browser"),
    )
    .option("--header <NAME: VALUE>", "any other header to send; may be repeated", addHeader)
    .option("--explain", "list each pattern and condition that Apache tries in hand-written files")
    .addOption(formatOption("text", "tsv", "json"))
    .addHelpText(
      "after",
      examples(
        "resolve /obo/abc.owl ABC:0000001",
        "resolve --explain --header 'Accept-Language: de' /abc/",
        "resolve --accept text/turtle --format tsv - < purls.txt",
      ),
    )
    .action(resolveAll);
};

/** Apache joins the values of a repeated header with commas. */
function addHeader(text: string, earlier: readonly Header[] = []): Header[] {
  const header = parseHeader(text);
  if (!header) throw new InvalidArgumentError("Write it as 'Name: value'.");
  const [name, value] = header;
  if (name === "host") throw new InvalidArgumentError("The host is the domain in the settings.");
  const before = earlier.findLast(([other]) => other === name)?.[1];
  return [...earlier, [name, before === undefined ? value : `${before}, ${value}`]];
}

async function resolveAll(given: readonly string[], options: Options): Promise<void> {
  const service = requireRepository(folderService(options.repo, options.settings), options.repo);
  const piped = given.includes("-") ? await readPurlList("-") : [];
  const purls = given.flatMap((purl) => (purl === "-" ? piped : purl));
  if (options.explain && options.format === "tsv") throw new Error("--explain needs --format text or json.");
  const client = (options.header ?? []).reduce((sent, header) => withHeader(sent, ...header), headersFor(options));
  const resolved = purls.map((purl): ResolvedPurl => {
    const path = pathOfPurl(service, purl);
    const trace = options.explain ? [] : undefined;
    return { path, ...resolve(service.routing, { path, ...client }, trace), trace };
  });
  process.stdout.write(renderResolutions(resolved, options.format, paintFor(process.stdout)));
  for (const host of new Set(purls.flatMap((purl) => otherHostOf(service, purl) ?? []))) {
    const { domain } = service.settings;
    console.error(
      visible(`${host} is another host than ${domain}. Its URLs were answered as if they were on ${domain}.`),
    );
  }
  reportLostRules(service);
}
