import type { Check } from "../check.ts";
import { DUPLICATE_PURL } from "./duplicate-purl.ts";
import { FOREIGN_PRODUCT } from "./foreign-product.ts";
import { NEVER_MATCHES } from "./never-matches.ts";
import { OPEN_REDIRECT } from "./open-redirect.ts";
import { PURL_CAPTURED } from "./purl-captured.ts";
import { PURL_CONFLICT } from "./purl-conflict.ts";
import { REDIRECT_LOOP } from "./redirect-loop.ts";
import { REGEX_BACKTRACKING } from "./regex-backtracking.ts";
import { REGEX_GROUPS } from "./regex-groups.ts";
import { REGEX_NAMESPACE } from "./regex-namespace.ts";
import { REGEX_SLOW } from "./regex-slow.ts";
import { SHADOWED_ENTRY } from "./shadowed-entry.ts";
import { SUB_PATH_CONFLICT } from "./sub-path-conflict.ts";
import { UNREACHABLE_BRANCH } from "./unreachable-branch.ts";

/** The checks that are proofs on the compiled rules. */
export const SAFETY_CHECKS: readonly Check[] = [
  REGEX_NAMESPACE,
  REGEX_GROUPS,
  REGEX_BACKTRACKING,
  REGEX_SLOW,
  FOREIGN_PRODUCT,
  PURL_CONFLICT,
  SUB_PATH_CONFLICT,
  PURL_CAPTURED,
  OPEN_REDIRECT,
  REDIRECT_LOOP,
  DUPLICATE_PURL,
  SHADOWED_ENTRY,
  NEVER_MATCHES,
  UNREACHABLE_BRANCH,
];
