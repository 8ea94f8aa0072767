// The shared folder's file has a line for every base redirect, product and term rule. Its diff must be the same when
// some projects were not read: with the same lines around a change, and the same line numbers.

import type { Outline } from "../formats/yaml/skim-project.ts";
import { inRuleOrder } from "../formats/yaml/yaml-format.ts";
import type { Namespace } from "../model/namespace.ts";
import type { Folder } from "../model/routing.ts";

/** The projects that a review did not read. */
export interface Omitted {
  /** The path of the folder that all projects share. */
  readonly sharedFolder: string;
  /** In rule order. */
  readonly outlines: readonly Outline[];
}

/** In the order of their lines. Within each role, the projects are in rule order. */
const ROLES = ["base", "product", "term"] as const;
/** A diff shows one line on each side of a change. The second keeps apart two changes that are not really adjacent. */
const NEIGHBOURS = 2;

/** The projects whose lines are nearest to those that `project` has or could have. `outlines` are in rule order. */
export function neighboursOf(project: Namespace, outlines: readonly Outline[]): Outline[] {
  const position = positionOf(project, outlines);
  let lines: Outline[] = [];
  const gaps = ROLES.map((role) => {
    const hasLine = ({ sharedRules }: Outline): boolean => sharedRules[role] > 0;
    const gap = lines.length + outlines.slice(0, position).filter(hasLine).length;
    lines = lines.concat(outlines.filter(hasLine));
    return gap;
  });
  return gaps.flatMap((gap) => lines.slice(Math.max(0, gap - NEIGHBOURS), gap + NEIGHBOURS));
}

/** How many lines the omitted projects would have ahead of a line of `text`, which is the file of `folder`. */
export function omittedLinesBefore(line: number, text: string, folder: Folder, omitted: Omitted): number {
  if (folder.path !== omitted.sharedFolder) return 0;
  // Rules of these roles end the file, one on each line.
  const linesAfter = text.split("\n").length - 1 - line;
  const origin = folder.rules.at(-1 - linesAfter)?.origin;
  const section = (ROLES as readonly unknown[]).indexOf(origin?.role);
  if (section < 0 || !origin?.namespace) return 0;
  const { outlines } = omitted;
  const ahead = outlines.slice(0, positionOf(origin.namespace, outlines));
  let lines = 0;
  for (const [index, role] of ROLES.slice(0, section + 1).entries()) {
    for (const { sharedRules } of index < section ? outlines : ahead) lines += sharedRules[role];
  }
  return lines;
}

function positionOf(project: Namespace, outlines: readonly Outline[]): number {
  return outlines.findLastIndex((outline) => inRuleOrder(outline, project) < 0) + 1;
}
