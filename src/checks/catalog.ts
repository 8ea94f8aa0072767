import type { Check } from "./check.ts";
import { CONTENT_CHECKS } from "./content.ts";
import { SAFETY_CHECKS } from "./safety/index.ts";

/** Every check that runs on the model. */
export const CHECKS: readonly Check[] = [...CONTENT_CHECKS, ...SAFETY_CHECKS];
