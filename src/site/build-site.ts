import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { requireRepository } from "../formats/load-service.ts";
import { readState } from "../monitor/state-file.ts";
import { bundleFile, packageFile } from "../package-root.ts";
import { lookUpRegistry, registryFile } from "../sources/registry.ts";
import { folderService } from "../sources/settings-file.ts";
import { folderName } from "../text/quote.ts";
import { findGitHubHome, type HomeChoice } from "./find-github-home.ts";
import { ASSET_FOLDER } from "./paths.ts";
import { renderSite } from "./render-site.tsx";
import { siteOf } from "./site.ts";
import { countText, cutShortText } from "./words.ts";
import { writeOutput } from "./write-output.ts";

export interface SiteOptions extends HomeChoice {
  readonly dir: string;
  /** A file that stands in for the repository's settings. */
  readonly settings?: string;
  readonly out: string;
  readonly registry?: string;
  /** The monitor's state file. */
  readonly state?: string;
}

export interface BuiltSite {
  readonly summary: string;
  /** What the site had to do without, one sentence each. */
  readonly notes: readonly string[];
}

/** A repository with errors still gets its site: that is where contributors see them and mend them. */
export async function buildSite(options: SiteOptions, env: NodeJS.ProcessEnv): Promise<BuiltSite> {
  const { dir, out } = options;
  const service = requireRepository(folderService(dir, options.settings), dir);
  const lookup = options.registry
    ? { value: await registryFile(options.registry) }
    : await lookUpRegistry(service.settings, service.tree);
  const site = siteOf({
    service,
    registry: lookup && "value" in lookup ? lookup.value : undefined,
    state: options.state ? readState(options.state) : undefined,
    home: await findGitHubHome(dir, options, env),
  });

  const files = readAssets(env);
  for (const [path, text] of renderSite(site)) files.set(path, Buffer.from(text));
  writeOutput(out, files);

  const errors = site.findings.filter(({ severity }) => severity === "error").length;
  const notes = [
    lookup && "unreadable" in lookup && `The registry was left out, since it cannot be read: ${lookup.unreadable}.`,
    !site.home && "No GitHub repository is known, so the editor ends with a file to copy. Name one with --github.",
    errors > 0 && `The repository has ${countText(errors, "error")}, which the status page lists.`,
    cutShortText(site.unfinished),
  ];
  return {
    summary: `Wrote the site of ${countText(site.profiles.length, "project")} to ${folderName(out)}.`,
    notes: notes.filter((note) => typeof note === "string"),
  };
}

/** The browser's scripts, styles and fonts: bundled ahead of time, beside the running bundle or in dist/. */
function readAssets(env: NodeJS.ProcessEnv): Map<string, Uint8Array> {
  const beside = bundleFile("site");
  const folder = env.PURL_SITE_ASSETS || (existsSync(join(beside, "site.css")) ? beside : packageFile("dist/site"));
  if (!existsSync(folder)) throw new Error(`The site's assets are missing from ${folder}. Run npm run bundle.`);
  return new Map(readdirSync(folder).map((name) => [`${ASSET_FOLDER}/${name}`, readFileSync(join(folder, name))]));
}
