import { getInput, info, setOutput } from "@actions/core";
import { examine } from "../github/doctor/doctor.ts";
import { countOf, doctorMarkdown, doctorText } from "../github/doctor/render.ts";
import { versionedJson } from "../text/json.ts";
import { addToSummary, flagInput, setReportOutput, workflowRemote } from "./runner.ts";

export async function runDoctor(): Promise<void> {
  const report = await examine(workflowRemote(), {
    usesApp: flagInput("app", false),
    settings: getInput("settings"),
    allowPrivate: flagInput("allow-private", false),
  });
  info(doctorText(report));
  addToSummary(doctorMarkdown(report));
  setReportOutput(versionedJson(report));
  setOutput("problems", countOf(report, "problem"));
  if (countOf(report, "problem") > 0) process.exitCode = 1;
}
