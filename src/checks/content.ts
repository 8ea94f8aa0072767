import type { Check } from "./check.ts";
import { READING_CHECKS } from "./reading/reading-checks.ts";

export const CONTENT_CHECKS: readonly Check[] = [...READING_CHECKS];
