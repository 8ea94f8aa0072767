// The model is described in docs/library.md. Resources of our own making are fragments of the project's PURL.

import { isDated } from "../../checks/versions.ts";
import type { RegistryEntry } from "../../formats/registry.ts";
import { isProject } from "../../formats/yaml/project.ts";
import { nameOf, type Principal } from "../../model/namespace.ts";
import { lastSegment } from "../../text/path.ts";
import { profileLink } from "../github-links.ts";
import type { Profile, Site } from "../site.ts";
import { Graph, type Link, link, type Properties, type Term, webLink } from "./graph.ts";
import type { Distribution, DistributionGroup } from "./publications.ts";
import { describeRelations } from "./relations.ts";

const CUSTODIAN = link(
  "http://def.isotc211.org/iso19115/-1/2018/CitationAndResponsiblePartyInformation/code/CI_RoleCode/custodian",
);

interface CatalogContext {
  readonly graph: Graph;
  readonly site: Site;
}

/** The IRI and types that all statements about one project share. */
interface ProjectContext extends CatalogContext {
  readonly self: Link;
  readonly types: readonly Term[];
  /** Gives the properties only for an ontology, because using OMV's terms would declare any project to be one. */
  omv(properties: Properties): Properties;
}

export function catalogOf(site: Site): Graph {
  const scope = { graph: new Graph(), site };
  const { settings, routing } = site.service;
  const catalog = scope.graph.describe(link(`${routing.origin}${settings.root}/#catalog`), ["dcat:Catalog"], {
    "dct:title": `The PURLs of ${settings.domain}`,
  });
  const projects = site.profiles.filter(({ project }) => !project.shared);
  scope.graph.describe(catalog, [], {
    "prov:qualifiedAttribution": settings.admins.map((admin) => custodian(scope, `${catalog.iri}/admin`, admin)),
    "dcat:dataset": projects.map((profile) => describeProject(scope, profile)),
  });
  describeRelations(scope.graph, site);
  return scope.graph;
}

function describeProject({ graph, site }: CatalogContext, profile: Profile): Link {
  const { project, entry, owners, publications } = profile;
  const { products = [], baseRedirect } = isProject(project) ? project : {};
  const ontology = entry !== undefined || products.some(({ name }) => /\.(?:owl|obo)$/.test(name.value));
  const scope: ProjectContext = {
    graph,
    site,
    self: link(site.service.routing.origin + project.base),
    types: ontology ? ["dcat:Dataset", "omv:Ontology"] : ["dcat:Dataset"],
    omv: (properties) => (ontology ? properties : {}),
  };
  const { self, types, omv } = scope;
  const idspace = project.idspace.value;
  graph.describe(self, types, { "dct:identifier": idspace, ...omv({ "omv:acronym": idspace }) });
  if (entry) describeRegistered(scope, entry);
  const distributions = publications.distributions.map((distribution) => describeDistribution(scope, distribution));
  const versions = publications.versions.map((version, index) =>
    describeVersion(scope, version, publications.versions[index - 1]),
  );
  // If the products lead to no release, they still form a current version, which has no name.
  const unnamed = (): Link =>
    graph.describe(link(`${self.iri}#current`), types, { "dct:isVersionOf": self, "dcat:distribution": distributions });
  const current = publications.current
    ? versionLink(self, publications.current)
    : distributions.length > 0
      ? unnamed()
      : undefined;
  return graph.describe(self, [], {
    "dcat:landingPage": webLink(entry?.homepage ?? baseRedirect?.value),
    "prov:qualifiedAttribution": owners.map(({ principal }) => custodian(scope, `${self.iri}#owner`, principal)),
    "dcat:distribution": distributions,
    "dcat:hasCurrentVersion": current,
    "dcat:hasVersion": versions,
    "dct:hasPart": publications.views.map((view) => describeView(scope, view)),
  });
}

function describeRegistered({ graph, site, self }: ProjectContext, entry: RegistryEntry): void {
  const { title, status, domain, license, contact } = entry;
  const { routing, settings } = site.service;
  const subject = domain === undefined ? undefined : link(`${routing.origin}${settings.root}/#domain/${domain}`);
  const terms = webLink(license?.url) ?? (license?.label === undefined ? undefined : link(`${self.iri}#license`));
  if (subject) graph.describe(subject, ["omv:OntologyDomain"], { "omv:name": domain });
  if (terms) graph.describe(terms, ["dct:LicenseDocument", "omv:LicenseModel"], { "omv:name": license?.label });
  graph.describe(self, [], {
    "dct:title": title,
    "omv:name": title,
    "omv:status": status,
    "dct:subject": subject,
    "omv:hasDomain": subject,
    "dct:license": terms,
    "omv:hasLicense": terms,
    "dcat:contactPoint":
      contact &&
      graph.describe(link(`${self.iri}#contact`), ["vcard:Kind"], {
        "vcard:fn": contact,
        "vcard:hasURL": link(profileLink(contact, site.home)),
      }),
  });
}

function describeVersion(
  scope: ProjectContext,
  version: DistributionGroup,
  before: DistributionGroup | undefined,
): Link {
  const { graph, self, types, omv } = scope;
  // We cannot tell whether a numbered release came before or after a dated one.
  const prior = before && isDated(before.name) === isDated(version.name) ? versionLink(self, before) : undefined;
  return graph.describe(versionLink(self, version), types, {
    "dct:isVersionOf": self,
    "dcat:version": version.name,
    "dcat:previousVersion": prior,
    ...omv({ "omv:version": version.name, "omv:hasPriorVersion": prior }),
    "dcat:distribution": version.distributions.map((distribution) => describeDistribution(scope, distribution)),
  });
}

function describeView(scope: ProjectContext, { name, distributions }: DistributionGroup): Link {
  return scope.graph.describe(link(`${scope.self.iri}#view/${name}`), ["dcat:Dataset"], {
    "dct:isPartOf": scope.self,
    "dct:identifier": name,
    "dcat:distribution": distributions.map((distribution) => describeDistribution(scope, distribution)),
  });
}

function describeDistribution({ graph, site }: CatalogContext, distribution: Distribution): Link {
  const { path, target, title, mediaType, folder } = distribution;
  const purl = link(site.service.routing.origin + path);
  const self = link(`${purl.iri}#distribution${mediaType === undefined ? "" : `/${mediaType}`}`);
  return graph.describe(self, ["dcat:Distribution"], {
    "dct:title": title ?? (lastSegment(path) || undefined),
    "dcat:accessURL": [purl, webLink(target)],
    // A negotiated PURL is not the address of any one file.
    "dcat:downloadURL": folder ? undefined : mediaType === undefined ? purl : webLink(target),
    "dcat:mediaType": mediaType && link(`https://www.iana.org/assignments/media-types/${mediaType}`),
  });
}

function custodian({ graph, site }: CatalogContext, stem: string, principal: Principal): Link {
  const name = nameOf(principal);
  const page = link(profileLink(name, site.home));
  const agent = graph.describe(link(`${page.iri}#agent`), [principal.kind === "team" ? "foaf:Group" : "foaf:Agent"], {
    "dct:identifier": name,
    "foaf:page": page,
  });
  return graph.describe(link(`${stem}/${name}`), ["prov:Attribution"], {
    "prov:agent": agent,
    "dcat:hadRole": CUSTODIAN,
  });
}

function versionLink(project: Link, { name }: DistributionGroup): Link {
  return link(`${project.iri}#version/${name}`);
}
