import type { Syntax } from "../../routing/pattern/syntax.ts";

/** A copy of the node with `change` applied to each of its children, in order. */
export function withChildren(node: Syntax, change: (child: Syntax) => Syntax): Syntax {
  switch (node.kind) {
    case "sequence":
      return { ...node, items: node.items.map(change) };
    case "choice":
      return { ...node, options: node.options.map(change) };
    case "group":
    case "repeat":
      return { ...node, body: change(node.body) };
    default:
      return node;
  }
}
