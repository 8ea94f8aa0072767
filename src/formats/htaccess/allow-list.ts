// What a file may do. Whatever is not known to do no more than redirect is refused.
import { quoteValue } from "../../text/quote.ts";
import { type LineFault, unsafeFault } from "./line-fault.ts";
import type { Word } from "./read-lines.ts";

/** The modules that a server of hand-written files loads. None of them proxies or runs anything. */
export const MODULES: readonly string[] = [
  ..."authz_core access_compat alias autoindex dir env headers mime negotiation rewrite setenvif".split(" "),
];

/** Apache's other directives, by what they do. A name that is in no list is a misspelling, and Apache refuses it. */
const UNSAFE_DIRECTIVES: readonly (readonly [RegExp, string])[] = [
  [/^(?:proxy|balancer|sslproxy)/, "makes the server fetch from another host"],
  [/^(?:set|add|remove)(?:handler|(?:in|out)putfilter\w*)$|^(?:action|forcetype|xbithack)$/, "can run a program"],
  [
    /^(?:php_|cgi[pv]|fcgi|wsgi|perl|lua|passenger|python|ssi[a-z]|extfilter|filter[cdpt]|script(?:$|[ails]))/,
    "can run a program",
  ],
  [
    /^(?:include(?:optional)?|alias(?:match|preservepath)?|headername|readmename|documentroot)$/,
    "reads the server's disk",
  ],
  [/^(?:rewritemap|loadmodule|loadfile|typesconfig|meta(?:files|dir|suffix))$/, "reads the server's disk"],
  [/^(?:passenv|define|undefine)$/, "reads or sets the server's own variables"],
  [/^(?:auth(?:type|name|merging|[bdfglnuz]\w+)|anonymous|session|ssl[a-z])/, "controls who may log in"],
  [/^(?:requestheader|substitute\w*|index(?:headinsert|stylesheet))$/, "changes what requests or pages hold"],
  [/^(?:add(?:icon|alt|description)\w*|defaulticon|fancyindexing)$/, "changes what requests or pages hold"],
  [
    /^(?:rlimit|limitxml|enable(?:mmap|sendfile)$|contentdigest$|error$|allowoverride|loglevel$)/,
    "configures the server",
  ],
];

export function unsafeDirective(name: Word): LineFault | undefined {
  const lower = name.value.toLowerCase();
  const [, does] = (/^\w+$/.test(lower) && UNSAFE_DIRECTIVES.find(([names]) => names.test(lower))) || [];
  return does === undefined ? undefined : unsafeFault(quoteValue(name.value), does, name);
}

/** Every namespace shares one host, so a header such as `Set-Cookie` would reach beyond the file's own. */
export function isHarmlessHeader(name: string): boolean {
  if (/^x-(?:sendfile|accel)/i.test(name)) return false;
  return /^(?:access-control-[\w-]+|x-[\w-]+|content-(?:type|language|disposition)|vary|link|cache-control|expires|pragma|accept|allow)$/i.test(
    name,
  );
}

/** Apache takes a media type for the name of a handler, where one has that name. */
export function namesHandler(written: string): boolean {
  // mod_rewrite drops backslashes, and the core drops parameters and the space before them.
  const type = written.replaceAll("\\", "").replace(/^([a-z-]+)\s*;.*/is, "$1");
  return /httpd|server-parsed|type-map|php|cgi|^proxy|[$%]|^[a-z]+(?:-[a-z]+)+$/i.test(type);
}

/** Apache picks a handler by any extension of a name. Those that also name a language count only at the end. */
export function namesProgram(path: string): boolean {
  return /\.(?:php\d*|phps|pht|phtml|phar|f?cgi|shtml?|wsgi)(?:\.[^/]*)?$|\.(?:pl|py|rb|lua|jspx?|aspx?|var|asis)$/i.test(
    path,
  );
}
