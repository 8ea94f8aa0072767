import { isSafeName } from "../config/layout.ts";
import { code } from "../config/problem.ts";
import type { Settings } from "../config/settings.ts";
import { compilePattern } from "./pattern/pattern.ts";

/** Why the settings do not allow this IDSPACE, if they do not. Throws `PatternError` if their pattern is no regex. */
export function nameFault(settings: Settings, idspace: string): string | undefined {
  const { pattern } = settings.naming;
  const rule = compilePattern(`^(?:${pattern})$`);
  if (isSafeName(settings, idspace) && idspace.split("/").every((segment) => rule.exec(segment))) return undefined;
  return `${code(idspace)} cannot be an IDSPACE here. A name must match ${code(pattern)}.`;
}
