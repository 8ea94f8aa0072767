import type { Service } from "../routing/service.ts";

/** The files of which some part could not be read. What else seems wrong with them may only follow from that. */
export function filesWithFaults(service: Service): ReadonlySet<string> {
  return new Set(service.faults.filter(({ rule }) => rule !== "unknown-key").map(({ file }) => file));
}
