import { expect, it } from "vitest";
import { versionIriOf } from "../../src/monitor/version-iri.ts";

const NS = "http://example.org/abc/";
const ID = "http://example.org/abc.owl";
const IRI = `${NS}v1/abc.owl`;
const XML = '<?xml version="1.0"?>\n';

it.each([
  ["RDF/XML", `${XML}<rdf:RDF><owl:Ontology rdf:about="${ID}">\n<owl:versionIRI\n rdf:resource='${IRI}'/><dc:ti`],
  ["RDF/XML with entities", `${XML}<!DOCTYPE r [<!ENTITY ns "${NS}" >]><versionIRI rdf:resource="&ns;v1/abc.owl"/>`],
  ["RDF/XML with a base", `<rdf:RDF xml:base="${NS}"><owl:versionIRI rdf:resource="v1/abc.owl"/>`],
  ["RDF/XML after a comment", `<!-- <owl:versionIRI rdf:resource="${ID}"/> --><owl:versionIRI rdf:resource="${IRI}"/>`],
  ["OWL/XML", `${XML}<Ontology xmlns="http://www.w3.org/2002/07/owl#"\n ontologyIRI="${ID}"\n versionIRI="${IRI}">`],
  ["Turtle", `# owl:versionIRI <${ID}>\r\n<${ID}> a owl:Ontology ;\r\n  owl:versionIRI <${IRI}> ;`],
  ["Turtle with a prefix", `@prefix v: <${NS}v1/> .\n<${ID}> owl:versionIRI v:abc.owl.\n`],
  ["Turtle with a base", `BASE <${NS}>\n<${ID}> owl:versionIRI <v1/abc.owl> .`],
  ["N-Triples", `<${ID}> <http://www.w3.org/2002/07/owl#versionIRI> <${IRI}> .`],
  ["functional syntax", `Prefix(:=<${NS}>)\n\nOntology(<${ID}>\n<${IRI}>\nAnnotation(`],
  ["functional syntax with a prefix", `Prefix(v:=<${NS}v1/>)\nOntology( <${ID}> v:abc.owl)`],
  ["Manchester syntax", `Prefix: dc: <${NS}>\n\nOntology: <${ID}>\n    <${IRI}>\n\nAnnotations:`],
])("reads %s", (_, head) => {
  expect(versionIriOf(head)).toBe(IRI);
});

it.each([
  `${XML}<rdf:RDF><owl:Ontology rdf:about="${ID}"/>`,
  `${XML}<owl:versionIRI rdf:resource="${NS}v1/ab`,
  `Ontology(<${ID}>\nImport(<${IRI}>)`,
  `Ontology: <${ID}>\nImport: <${IRI}>`,
  `<${ID}> owl:versionIRI undeclared:abc .`,
  "format-version: 1.2\ndata-version: v1",
])("finds none in %j", (head) => {
  expect(versionIriOf(head)).toBeUndefined();
});
