import type { CheckInfo, StateCheck } from "../check.ts";

/** Reports what the reader or the compiler met under this id. An error counts in any file, since it stops a deploy. */
export function faultCheck(info: CheckInfo): StateCheck {
  return {
    locked: info.severity === "error",
    ...info,
    run: ({ service, files }) =>
      service.faults.filter(({ rule, file }) => rule === info.id && (info.severity === "error" || files.has(file))),
  };
}
