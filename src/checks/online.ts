// These need the network, so src/monitor/advise.ts runs them. Their findings advise, and never affect the verdict.
import type { CheckInfo } from "./check.ts";

export const TARGET_BROKEN: CheckInfo = {
  id: "target-broken",
  severity: "warning",
  title: "A new target does not work",
  explanation:
    "The PURL redirects as its file says, but the server at the other end answers with an error, cannot be reached, " +
    "has a bad certificate or redirects for ever. Correct the URL, or publish the file before the change is merged.",
};

export const TARGET_WRONG_CONTENT: CheckInfo = {
  id: "target-wrong-content",
  severity: "warning",
  title: "A new target is a web page, where a file was promised",
  explanation:
    "The PURL names an ontology or a data file, but its target starts like a web page or a Git LFS pointer, which " +
    "tools cannot load. Use the URL that downloads the file itself.",
};

export const TARGET_MOVED: CheckInfo = {
  id: "target-moved",
  severity: "notice",
  title: "A new target has moved for good",
  explanation:
    "The target answers with a permanent redirect. It works for as long as the old server keeps that redirect, so " +
    "name the new URL instead.",
};

export const TARGET_UNKNOWN: CheckInfo = {
  id: "target-unknown",
  severity: "notice",
  title: "A new target could not be asked",
  explanation:
    "The server was too slow or turns robots away, the URL is not one that may be asked, or the change has more " +
    "targets than a review asks. Nothing need be wrong: open the URL yourself.",
};

export const VERSION_IRI: CheckInfo = {
  id: "version-iri",
  severity: "warning",
  title: "The version IRI of a new release would not resolve",
  explanation:
    "The ontology behind the main product states a version IRI on this service, and under the new rules that PURL " +
    "has no entry or leads nowhere. People cite it and import it, so add an entry that leads to this release.",
};

export const ONLINE_CHECKS: readonly CheckInfo[] = [
  TARGET_BROKEN,
  TARGET_WRONG_CONTENT,
  TARGET_MOVED,
  TARGET_UNKNOWN,
  VERSION_IRI,
];
