import { intern } from "./state.ts";

/** The strongly connected components that hold a cycle, each before those that it leads to (Kosaraju's algorithm). */
export function cyclesAmong<Node>(nodes: Iterable<Node>, successorsOf: (node: Node) => readonly Node[]): Set<Node>[] {
  const predecessors = new Map<Node, Node[]>();
  const finished: Node[] = [];
  const seen = new Set<Node>();
  const trail: { node?: Node; untried: Node[] }[] = [{ untried: [...nodes] }];
  for (let top = trail.at(-1); top; top = trail.at(-1)) {
    const node = top.untried.pop();
    if (node === undefined) {
      if (top.node !== undefined) finished.push(top.node);
      trail.pop();
    } else if (!seen.has(node)) {
      seen.add(node);
      const untried = [...successorsOf(node)];
      for (const next of untried) intern(predecessors, next, () => []).push(node);
      trail.push({ node, untried });
    }
  }

  const components: Set<Node>[] = [];
  for (const first of finished.reverse()) {
    if (!seen.delete(first)) continue;
    const component = new Set([first]);
    for (const node of component) {
      for (const earlier of predecessors.get(node) ?? []) if (seen.delete(earlier)) component.add(earlier);
    }
    if (component.size > 1 || predecessors.get(first)?.includes(first)) components.push(component);
  }
  return components;
}
