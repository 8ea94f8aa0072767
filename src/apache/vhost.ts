import type { Routing } from "../routing/rule.ts";

export function vhostOf(_routing: Routing): string {
  throw new Error("The vhost target is not built yet.");
}
