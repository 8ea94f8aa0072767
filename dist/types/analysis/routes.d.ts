import { type Condition } from "../model/condition.ts";
import type { Namespace } from "../model/namespace.ts";
import { type Folder, type Routing } from "../model/routing.ts";
import type { Rule } from "../model/rule.ts";
import { type Language } from "./automata/language.ts";
/** A rule in its folder. It applies to the paths that map to the folder and match its pattern. */
export interface Route {
    readonly rule: Rule;
    readonly folder: Folder;
}
/** What is left of requests once Apache has normalised and decoded them: no empty, `.` or `..` segment, and no NUL. */
export declare const REQUEST_PATHS: Language;
/** The automata that it builds live as long as the routing does, and no longer. */
export declare function routesOf(routing: Routing): Routes;
/** A routing seen as one ordered list of routes. It looks into a folder only when asked about it. */
export declare class Routes {
    #private;
    readonly routing: Routing;
    constructor(routing: Routing);
    /**
     * The routes that could match a path with this prefix, in the order in which Apache tries them. With `endsName`, only
     * a slash can follow the prefix, so the folders whose names merely start alike are not compiled. Nor are those that
     * `isWanted` refuses.
     */
    overlapping(literalPrefix: string, endsName?: boolean, isWanted?: (folder: Folder) => boolean): Route[];
    /** The route of a rule that answered this decoded path. */
    routeAt(path: string, rule: Rule): Route | undefined;
    language(pattern: string): Language;
    pathsOf({ rule, folder }: Route): Language;
    /** Holds for the requests to which a route applies, whether or not an earlier one answers them. */
    conditionOf({ rule, folder }: Route): Condition;
    /** Matches the paths that map to a folder or below it, by its name or through a link. */
    patternOf(folder: Folder): string;
}
/** Every path of the route starts with this, once it is in lower case. */
export declare function prefixOf({ rule, folder }: Route): string;
/** Whether the first of two routes that apply to one request is tried before the second. */
export declare function precedes(a: Route, b: Route): boolean;
/** Matches a namespace's base and all below it, in any case. */
export declare function spacePattern({ base }: Namespace): string;
