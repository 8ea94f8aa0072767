// The catalogue's statements between PURLs: what imports what, and what has replaced what.

import { rulesOf } from "../../formats/format.ts";
import type { Namespace } from "../../model/namespace.ts";
import { resolve } from "../../model/resolve.ts";
import { ownPath } from "../../model/routing.ts";
import { isOwnRule } from "../../model/rule.ts";
import { isPermanent } from "../../model/status.ts";
import type { Profile, Site } from "../site.ts";
import { type Graph, link, webLink } from "./graph.ts";

export function describeRelations(graph: Graph, site: Site): void {
  for (const profile of site.profiles) {
    if (!profile.project.shared) describeHeaders(graph, site, profile);
    describeReplacements(graph, site, profile.project);
  }
}

/** `owl:imports` is not used, since it would make an OWL tool that opens the catalogue load every ontology. */
function describeHeaders(graph: Graph, site: Site, { project, targets, imports }: Profile): void {
  const { origin } = site.service.routing;
  const self = link(origin + project.base);
  for (const { purl, ontology } of targets) {
    if (!ontology) continue;
    graph.describe(link(origin + purl), ["omv:Ontology"], {
      "omv:URI": ontology.iri,
      "dct:hasVersion": ontology.versionIri === origin + purl ? undefined : webLink(ontology.versionIri),
      "omv:useImports": ontology.imports.map(webLink),
    });
  }
  for (const { iri, imported } of imports) {
    const required = webLink(iri);
    if (required) graph.describe(self, [], { "dct:requires": required });
    if (required && imported) graph.describe(required, [], { "dct:isRequiredBy": self });
  }
}

/**
 * A PURL that leads to another was replaced by it if the redirect is permanent or goes to another project. Otherwise
 * it may be an alias, as `latest.owl` is, and the two are only said to match.
 */
function describeReplacements(graph: Graph, { service }: Site, namespace: Namespace): void {
  const { routing } = service;
  for (const { origin, action, condition } of rulesOf(service, namespace)) {
    const { kind, text: path } = origin.paths;
    // Where the answer depends on the client, the new PURL is one format of the old one.
    if (kind === "regex" || origin.role === "term" || origin.paths.negotiated || (condition && origin.isChoice))
      continue;
    if (action.target === undefined || ownPath(routing, action.target) === undefined) continue;
    const { status, location, rule } = resolve(routing, { path });
    const next = location === undefined ? undefined : ownPath(routing, location);
    if (rule?.origin.line !== origin.line || next === undefined || next === path || next === `${path}/`) continue;
    const successor = resolve(routing, { path: next }).rule;
    const changesOwner = isOwnRule(successor) && successor.origin.namespace?.id !== namespace.id;
    const [old, current] = [link(routing.origin + path), link(routing.origin + next)];
    if (isPermanent(status) || changesOwner) {
      graph.describe(old, [], { "dct:isReplacedBy": current });
      graph.describe(current, [], { "dct:replaces": old });
    } else {
      graph.describe(old, [], { "skos:closeMatch": current });
    }
  }
}
