// What stops a deploy of hand-written files. A large repository always has some broken namespace, so only what is new
// to the host counts.
import type { LeftOut } from "../apache/served-files.ts";
import { CHECKS } from "../checks/catalog.ts";
import { runChecks } from "../checks/run.ts";
import { InputError } from "../errors.ts";
import type { Service } from "../formats/format.ts";
import { handWrittenReading } from "../formats/htaccess/htaccess-format.ts";
import { fileOf } from "../formats/htaccess/layout.ts";
import { UNSAFE } from "../formats/htaccess/line-fault.ts";
import { reachOf, signatureOf } from "../formats/htaccess/reach.ts";
import type { Fault } from "../model/problem.ts";
import { foldersFor } from "../model/routing.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { changedPaths, sameFile } from "../model/tree.ts";
import { describeErrors, unsafeFaults } from "../review/releasable.ts";
import { fromBytes } from "../text/bytes.ts";
import type { Release } from "./release/release.ts";

/** The errors that a review of the state finds, and a test elsewhere that a change makes fail. */
const STOPPING = CHECKS.filter(
  (check) => check.locked && check.severity === "error" && ("run" in check || check.id === "breaks-test"),
);

/** `live` is absent where the host has no release that can be read. Project files were judged before the build. */
export function assertAdmissible(
  next: Release,
  live: Release | undefined,
  leftOut: readonly LeftOut[],
  force: boolean,
): void {
  if (!next.manifest.handWritten) return;
  if (!live?.manifest.handWritten) {
    if (force) return;
    // This comes first, because people force a deploy to accept unsafe lines, and would then never see it.
    refuseFirstDeploy("every request passes through a file that fails", rootFaults(next));
    refuseFirstDeploy("these files do more than redirect", unsafeFaults(next.service));
    return;
  }
  const errors = [
    ...introducedErrors(next.service, live.service),
    ...newlyUnsafe(next.service, live.service),
    ...newlyUnpredicted(next, live),
    ...leftOut.flatMap((each) => lostToLink(each, live.service)),
  ];
  if (errors.length === 0) return;
  throw new InputError(`the release has errors that the live one does not.\n${describeErrors(errors)}`);
}

function refuseFirstDeploy(reason: string, errors: readonly Fault[]): void {
  if (errors.length === 0) return;
  const advice = "Mend these, or force this first deploy if the host is to serve them.";
  throw new InputError(`${reason}.\n${describeErrors(errors)}\n${advice}`);
}

/** Any other file harms only its own folder. The document root's can make every PURL answer 500. */
function rootFaults({ manifest, service }: Release): readonly Fault[] {
  const file = fileOf(service.settings, "");
  if (isBroken(service, file)) return service.readings.get(file)?.faults ?? [];
  return manifest.handWritten?.unpredicted.includes("") ? [unpredictedFault(file)] : [];
}

/** A folder that answers 500 already can get no worse. */
function introducedErrors(next: Service, live: Service): Fault[] {
  return runChecks(next, live, { checks: STOPPING }).filter(
    ({ introduced, rule, file }) => introduced && rule !== UNSAFE && !isBroken(live, file),
  );
}

/** Mending a broken file brings its unsafe lines to life, so those count as new too. */
function newlyUnsafe(next: Service, live: Service): Fault[] {
  const changed = new Set(changedPaths(live.tree, next.tree));
  const known = unsafeFaults(live).filter(({ file }) => !isBroken(live, file) || isBroken(next, file));
  return unsafeFaults(next).filter(({ file, subject }) => {
    const index = known.findIndex((old) => old.file === file && old.subject === subject);
    // A file that is too large to read has no line to tell it by.
    if (index < 0 || (subject === undefined && changed.has(file))) return true;
    known.splice(index, 1);
    return false;
  });
}

function newlyUnpredicted({ manifest, service }: Release, live: Release): Fault[] {
  return (manifest.handWritten?.unpredicted ?? []).flatMap((folder) => {
    const file = fileIn(service, folder);
    if (live.manifest.handWritten?.unpredicted.includes(folder) || isBroken(live.service, file)) return [];
    // The live release's list may come from another version of this program, or of Apache.
    return isUnchanged(folder, service, live.service) ? [] : unpredictedFault(file);
  });
}

/** Whether both have the same settings, the same files in and above a folder, and the same rules wherever it leads. */
function isUnchanged(folder: string, next: Service, live: Service): boolean {
  const files = [SETTINGS_FILE, ...foldersFor(next.routing, `${folder}/`).map(({ path }) => fileIn(next, path))];
  const reach = ({ routing }: Service): string => reachOf(routing, folder).map(signatureOf).join("\n");
  return files.every((file) => sameFile(live.tree, next.tree, file)) && reach(next) === reach(live);
}

/** `folder` is a URL path, as a byte string. */
function fileIn({ settings }: Service, folder: string): string {
  return fileOf(settings, fromBytes(folder.slice(1)) ?? "");
}

function unpredictedFault(file: string): Fault {
  const message = "Apache fails in this folder, or answers otherwise than its review or its tests say.";
  return { rule: "not-modelled", file, line: 1, message };
}

function lostToLink({ file, reason }: LeftOut, { tree }: Service): Fault[] {
  if (reason !== "a link or a submodule") return [];
  if (!tree.has(file) && ![...tree.keys()].some((path) => path.startsWith(`${file}/`))) return [];
  const message = "This is now a link or a submodule, which is never deployed, so what is live here would be lost.";
  return [{ rule: "not-a-file", file, line: 1, message }];
}

function isBroken(service: Service, file: string): boolean {
  return handWrittenReading(service, file)?.folder.directives.broken !== undefined;
}
