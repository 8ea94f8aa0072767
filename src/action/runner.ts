// The inputs and outputs that all modes of the Action share.

import { appendFileSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getInput, setOutput } from "@actions/core";
import { connect, type Remote, WORKFLOW_LOGIN } from "../github/client.ts";

/** The repository that the workflow runs in, with the input `github-token`. */
export function workflowRemote(): Remote {
  const token = getInput("github-token") || process.env.GITHUB_TOKEN;
  if (!token) throw new Error("The input github-token is empty. Leave it out to use the workflow's own token.");
  return connect({ token, repository: variable("GITHUB_REPOSITORY"), apiUrl: process.env.GITHUB_API_URL });
}

/** The account that `github-token` stands for. */
export function botLogin(): string {
  return getInput("bot-login") || WORKFLOW_LOGIN;
}

export function workflowEvent(): { readonly name: string; readonly payload: unknown } {
  const payload: unknown = JSON.parse(readFileSync(variable("GITHUB_EVENT_PATH"), "utf8"));
  return { name: variable("GITHUB_EVENT_NAME"), payload };
}

export function flagInput(name: string, fallback: boolean): boolean {
  const value = getInput(name).toLowerCase();
  if (value === "true" || value === "false") return value === "true";
  if (value === "") return fallback;
  throw new Error(`The input ${name} must be true or false, not "${value}".`);
}

export function addToSummary(markdown: string): void {
  if (process.env.GITHUB_STEP_SUMMARY) appendFileSync(process.env.GITHUB_STEP_SUMMARY, `${markdown}\n`);
}

/** Writes the JSON to a file, and gives later steps its path. */
export function setReportOutput(json: string): void {
  const path = outputPath("report.json");
  writeFileSync(path, json);
  setOutput("report", path);
}

/** A new place for a file that later steps of the job will read. */
export function outputPath(name: string): string {
  return join(mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), "purl-steward-")), name);
}

function variable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. This program runs as a step of a GitHub workflow.`);
  return value;
}
