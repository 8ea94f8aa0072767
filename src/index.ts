// The library interface. What is exported here stays compatible; docs/library.md describes it.

export type { Change } from "./analysis/impact/impact.ts";
export type { Finding } from "./checks/check.ts";
export { type Decision, type Resolver, resolverOf } from "./formats/load-service.ts";
export type { Fix } from "./model/problem.ts";
export type { Answer, Request } from "./model/request.ts";
export { type Tree, treeOf } from "./model/tree.ts";
export { renderJson } from "./report/json.ts";
export { renderMarkdown } from "./report/markdown.ts";
export { renderSarif } from "./report/sarif.ts";
export { renderText } from "./report/text.ts";
export type { Review, Verdict } from "./review/review.ts";
export { reviewChange } from "./review/review-change.ts";
export { folderTree } from "./sources/folder.ts";
export { gitTree } from "./sources/git-tree.ts";
