import type { Check } from "./check.ts";
import { CONTENT_CHECKS } from "./content.ts";
import { waiverCheck } from "./reading/waiver-check.ts";
import { SAFETY_CHECKS } from "./safety/index.ts";

const OF_FILES: readonly Check[] = [...CONTENT_CHECKS, ...SAFETY_CHECKS];

/** Every check that runs on the model. */
export const CHECKS: readonly Check[] = [...OF_FILES, waiverCheck(OF_FILES)];
