import type { Check } from "../check.ts";
import { ACCEPT_PATTERN } from "./accept-pattern.ts";
import { BACKREFERENCE } from "./backreference.ts";
import { CONDITION_SCOPE, MISSING_OR, STRAY_OR } from "./conditions.ts";
import { COPIED_RULE } from "./copied-rule.ts";
import { DEAD_PATTERN } from "./dead-pattern.ts";
import { MISSING_LAST, REDIRECT_STATUS, TARGET_ESCAPE } from "./flags.ts";
import { OUTSIDE_NAMESPACE, REWRITE_LOOP } from "./internal-rewrites.ts";
import { ODD_TARGET, PAGE_AS_TEXT, WRONG_IRI } from "./mistyped-target.ts";
import { DANGLING_TARGET, RELATIVE_TARGET } from "./rewrites.ts";
import {
  BROKEN_FOLDER,
  DOCUMENT_ROOT_CHANGED,
  ERROR_STATUS,
  FORMAT_CHANGED,
  INVALID_TARGET,
  PROGRAM_FILE,
} from "./serving.ts";
import { SHADOWED_RULE } from "./shadowed-rule.ts";
import { LOOKALIKE_CHARACTER, MISSING_SPACE } from "./spacing.ts";
import { TARGET_SLASH } from "./target-slash.ts";
import { UNKNOWN_VARIABLE } from "./unknown-variable.ts";
import { UNREAD_FILE, UNREAD_RULES } from "./unread-file.ts";

/** The checks on how an `.htaccess` is written, in the order of docs/checks.md. */
export const HTACCESS_CHECKS: readonly Check[] = [
  UNREAD_FILE,
  UNREAD_RULES,
  BROKEN_FOLDER,
  MISSING_SPACE,
  LOOKALIKE_CHARACTER,
  DEAD_PATTERN,
  SHADOWED_RULE,
  CONDITION_SCOPE,
  MISSING_OR,
  STRAY_OR,
  ACCEPT_PATTERN,
  MISSING_LAST,
  REDIRECT_STATUS,
  UNKNOWN_VARIABLE,
  BACKREFERENCE,
  TARGET_ESCAPE,
  TARGET_SLASH,
  RELATIVE_TARGET,
  DANGLING_TARGET,
  COPIED_RULE,
  ODD_TARGET,
  WRONG_IRI,
  PAGE_AS_TEXT,
  REWRITE_LOOP,
  OUTSIDE_NAMESPACE,
  INVALID_TARGET,
  ERROR_STATUS,
  PROGRAM_FILE,
  FORMAT_CHANGED,
  DOCUMENT_ROOT_CHANGED,
];
