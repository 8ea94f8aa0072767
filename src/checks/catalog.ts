import type { Check, CheckInfo } from "./check.ts";
import { CLIENT_CHECKS } from "./clients/client-checks.ts";
import { HOUSE_RULES } from "./house-rules.ts";
import { HTACCESS_CHECKS } from "./htaccess/catalog.ts";
import { COMMENT_SYNTAX } from "./htaccess/comment-syntax.ts";
import { NO_OWNER } from "./no-owner.ts";
import { ONLINE_CHECKS } from "./online.ts";
import { HTTPS_DOWNGRADED } from "./persistence/https-downgraded.ts";
import { PERMANENT_CHANGED } from "./persistence/permanent-changed.ts";
import { PURL_REMOVED } from "./persistence/purl-removed.ts";
import { RELEASE_CHANGED } from "./persistence/release-changed.ts";
import { USED_PURL_CHANGED, USED_PURL_REMOVED } from "./persistence/used-purls.ts";
import { READING_CHECKS } from "./reading.ts";
import { DUPLICATE_PURL } from "./safety/duplicate-purl.ts";
import { NEVER_MATCHES } from "./safety/never-matches.ts";
import { OPEN_REDIRECT } from "./safety/open-redirect.ts";
import { PURL_CAPTURED } from "./safety/purl-captured.ts";
import { REDIRECT_LOOP, UNPROVEN_LOOP } from "./safety/redirect-loop.ts";
import { REGEX_BACKTRACKING } from "./safety/regex-backtracking.ts";
import { REGEX_GROUPS } from "./safety/regex-groups.ts";
import { REGEX_SLOW } from "./safety/regex-slow.ts";
import { SHADOWED_ENTRY } from "./safety/shadowed-entry.ts";
import { SUB_PATH_CONFLICT } from "./safety/sub-path-conflict.ts";
import { UNREACHABLE_BRANCH } from "./safety/unreachable-branch.ts";
import { DATE_MISMATCH } from "./target/date-mismatch.ts";
import { DEAD_HOST } from "./target/dead-host.ts";
import { EXACT_FOR_PREFIX } from "./target/exact-for-prefix.ts";
import { EXTENSION_MISMATCH } from "./target/extension-mismatch.ts";
import { FORGE_URL } from "./target/forge-url.ts";
import { FTP_TARGET } from "./target/ftp-target.ts";
import { MALFORMED_URL } from "./target/malformed-url.ts";
import { OPEN_ACCOUNT } from "./target/open-account.ts";
import { PAGE_NOT_FILE } from "./target/page-not-file.ts";
import { PAGE_PREFIX } from "./target/page-prefix.ts";
import { PREFIX_FOR_EXACT } from "./target/prefix-for-exact.ts";
import { PREFIX_SLASH } from "./target/prefix-slash.ts";
import { QUERY_CAPTURE } from "./target/query-capture.ts";
import { BREAKS_TEST } from "./tests/breaks-test.ts";
import { BROWSER_TEST } from "./tests/browser-test.ts";
import { INVALID_TEST } from "./tests/invalid-test.ts";
import { TEST_FAILS } from "./tests/test-fails.ts";
import { TEST_REMOVED } from "./tests/test-removed.ts";
import { waiverCheck } from "./waiver.ts";
import { BASE_REPEATED } from "./yaml/base-repeated.ts";
import { BASE_SLASH } from "./yaml/base-slash.ts";
import { BASE_URL } from "./yaml/base-url.ts";
import { COPIED_TARGET } from "./yaml/copied-target.ts";
import { CUSTOM_TERM_RULE } from "./yaml/custom-term-rule.ts";
import { EXAMPLE_TERM } from "./yaml/example-term.ts";
import { FOREIGN_PRODUCT } from "./yaml/foreign-product.ts";
import { IDSPACE_MISMATCH } from "./yaml/idspace-mismatch.ts";
import { IGNORED_FILE } from "./yaml/ignored-file.ts";
import { IGNORED_HTACCESS } from "./yaml/ignored-htaccess.ts";
import { LITERAL_PATH } from "./yaml/literal-path.ts";
import { MAIN_PRODUCT } from "./yaml/main-product.ts";
import { MEDIA_TYPE } from "./yaml/media-type.ts";
import { MISSING_TEST } from "./yaml/missing-test.ts";
import { PERCENT_ENCODING } from "./yaml/percent-encoding.ts";
import { PURL_CONFLICT } from "./yaml/purl-conflict.ts";
import { REGEX_NAMESPACE } from "./yaml/regex-namespace.ts";
import { TERM_BROWSER } from "./yaml/term-browser.ts";
import { UNUSABLE_NAME } from "./yaml/unusable-name.ts";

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
  UNPROVEN_LOOP,
  DUPLICATE_PURL,
  SHADOWED_ENTRY,
  NEVER_MATCHES,
  UNREACHABLE_BRANCH,
];

export interface CheckListing<Kind extends CheckInfo = CheckInfo> {
  readonly title: string;
  readonly checks: readonly Kind[];
}

const GROUPS: readonly CheckListing<Check>[] = [
  { title: "Reading a file", checks: READING_CHECKS },
  {
    title: "The project",
    checks: [
      IGNORED_FILE,
      IGNORED_HTACCESS,
      UNUSABLE_NAME,
      IDSPACE_MISMATCH,
      BASE_URL,
      BASE_SLASH,
      TERM_BROWSER,
      EXAMPLE_TERM,
      CUSTOM_TERM_RULE,
      MAIN_PRODUCT,
      COPIED_TARGET,
      NO_OWNER,
    ],
  },
  {
    title: "Entries and tests",
    checks: [
      TEST_FAILS,
      BREAKS_TEST,
      INVALID_TEST,
      TEST_REMOVED,
      COMMENT_SYNTAX,
      BROWSER_TEST,
      PREFIX_SLASH,
      EXACT_FOR_PREFIX,
      PREFIX_FOR_EXACT,
      LITERAL_PATH,
      BASE_REPEATED,
      MEDIA_TYPE,
      PAGE_PREFIX,
      MISSING_TEST,
    ],
  },
  {
    title: "Targets",
    checks: [
      PAGE_NOT_FILE,
      FORGE_URL,
      MALFORMED_URL,
      EXTENSION_MISMATCH,
      DATE_MISMATCH,
      PERCENT_ENCODING,
      QUERY_CAPTURE,
      OPEN_ACCOUNT,
      FTP_TARGET,
      DEAD_HOST,
    ],
  },
  { title: "House rules", checks: HOUSE_RULES },
  { title: "Real clients", checks: CLIENT_CHECKS },
  { title: "Hand-written `.htaccess` files", checks: HTACCESS_CHECKS },
  {
    title: "Persistence",
    checks: [PURL_REMOVED, USED_PURL_REMOVED, USED_PURL_CHANGED, RELEASE_CHANGED, PERMANENT_CHANGED, HTTPS_DOWNGRADED],
  },
  { title: "Isolation, safety and reach", checks: SAFETY_CHECKS },
];

const WAIVER = waiverCheck(GROUPS.flatMap(({ checks }) => checks));

/** Every check that runs on the model. */
export const CHECKS: readonly Check[] = [...GROUPS.flatMap(({ checks }) => checks), WAIVER];

/** Every check under its heading, as docs/checks.md and the site's help page list them. */
export const CHECK_GROUPS: readonly CheckListing[] = [
  ...GROUPS,
  { title: "Settings and waivers", checks: [WAIVER] },
  { title: "Online, with `--online`: advice that never affects the verdict", checks: ONLINE_CHECKS },
];
