import { DataFactory, type NamedNode, Writer } from "n3";
import { type Graph, PREFIXES, type Term } from "./graph.ts";

const { namedNode, literal } = DataFactory;
const RDF_TYPE = namedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#type");

/** Flat JSON-LD whose context is inline, so that reading it fetches nothing. */
export function jsonLdOf(graph: Graph): string {
  const nodes = [...graph.resources].map(([iri, { types, properties }]) => {
    const pairs = [...properties].map(([term, values]) => {
      const items = values.map((value) => (typeof value === "string" ? value : { "@id": value.iri }));
      return [term, items.length === 1 ? items[0] : items];
    });
    return { "@id": iri, "@type": [...types], ...Object.fromEntries(pairs) };
  });
  return `${JSON.stringify({ "@context": PREFIXES, "@graph": nodes }, undefined, 1)}\n`;
}

export function turtleOf(graph: Graph): string {
  const writer = new Writer({ prefixes: PREFIXES });
  for (const [iri, { types, properties }] of graph.resources) {
    const subject = namedNode(iri);
    for (const type of types) writer.addQuad(subject, RDF_TYPE, expanded(type));
    for (const [term, values] of properties) {
      for (const value of values) {
        writer.addQuad(subject, expanded(term), typeof value === "string" ? literal(value) : namedNode(value.iri));
      }
    }
  }
  // With no stream of its own, the writer calls back at once.
  let turtle = "";
  writer.end((_, text: string) => {
    turtle = text;
  });
  return turtle;
}

function expanded(term: Term): NamedNode {
  const [prefix, name] = term.split(":") as [keyof typeof PREFIXES, string];
  return namedNode(PREFIXES[prefix] + name);
}
