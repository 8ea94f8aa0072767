// The library interface. What is exported here stays compatible; docs/library.md describes it.
export type { Finding } from "./checks/check.ts";
export type { Fix } from "./config/problem.ts";
export { type Tree, treeOf } from "./config/tree.ts";
export { renderJson } from "./report/json.ts";
export { renderMarkdown } from "./report/markdown.ts";
export { renderSarif } from "./report/sarif.ts";
export { renderText } from "./report/text.ts";
export type { Change, Review, Verdict } from "./review/review.ts";
export { reviewChange } from "./review/review-change.ts";
export type { Answer, Request } from "./routing/request.ts";
export { type Decision, type Resolver, resolverOf } from "./routing/resolver.ts";
export { folderTree } from "./sources/folder.ts";
export { gitTree } from "./sources/git.ts";
