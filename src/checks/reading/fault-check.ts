import type { CheckInfo, StateCheck } from "../check.ts";

/** Reports what the reader or the compiler met under this id, in any file: no part of a service may be unreadable. */
export function faultCheck(info: CheckInfo): StateCheck {
  return {
    locked: info.severity === "error",
    ...info,
    run: ({ service }) => service.faults.filter((fault) => fault.rule === info.id),
  };
}
