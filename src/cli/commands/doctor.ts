import { connect } from "../../github/client.ts";
import { examine } from "../../github/doctor/doctor.ts";
import { countOf, doctorMarkdown, doctorText } from "../../github/doctor/render.ts";
import { retryPolicyFrom } from "../../github/retries.ts";
import { findGitHubHome } from "../../site/find-github-home.ts";
import { versionedJson } from "../../text/json.ts";
import { type Define, dirArgument, examples, formatOption, settingsOption } from "../options.ts";

const RENDERERS = { text: doctorText, markdown: doctorMarkdown, json: versionedJson };

interface Options {
  readonly github?: string;
  readonly app?: boolean;
  readonly settings?: string;
  readonly format: keyof typeof RENDERERS;
}

export const define: Define = (command) => {
  command
    .description("Check how a repository is set up on GitHub, and say how to mend it. Nothing is changed.")
    .addArgument(dirArgument())
    .option("--github <OWNER/NAME>", "the repository on GitHub (default: the origin of DIR)")
    .option("--app", "the GitHub App reviews, so expect no review workflow")
    .addOption(settingsOption())
    .addOption(formatOption("text", "markdown", "json"))
    .addHelpText("after", "\nEnvironment: GITHUB_TOKEN or GH_TOKEN (an admin's shows the most), GITHUB_API_URL.")
    .addHelpText("after", examples("doctor", "doctor --github example/purls --format json"))
    .action(run);
};

async function run(dir: string, { github, app = false, settings, format }: Options): Promise<void> {
  const { GITHUB_TOKEN, GH_TOKEN, GITHUB_API_URL } = process.env;
  const home = await findGitHubHome(dir, { github }, process.env);
  if (!home) throw new Error("This folder has no origin on GitHub. Name the repository with --github OWNER/NAME.");
  const { host, pathname } = new URL(home.url);
  if (host !== "github.com" && !GITHUB_API_URL) throw new Error(`Set GITHUB_API_URL to the API of ${host}.`);
  const token = GITHUB_TOKEN || GH_TOKEN;
  if (!token) console.error("GITHUB_TOKEN is not set, so only what is public can be checked.");
  // Someone is waiting at a terminal, so a rate limit is reported and not waited out.
  const retryPolicy = { ...retryPolicyFrom(process.env), maxWaitMs: 10_000 };
  const remote = connect({ repository: pathname.slice(1), token, apiUrl: GITHUB_API_URL, retryPolicy });
  const report = await examine(remote, { usesApp: app, settings, allowPrivate: true });
  console.log(RENDERERS[format](report));
  if (countOf(report, "problem") > 0) process.exitCode = 1;
}
