import { XMLParser, XMLValidator } from "fast-xml-parser";
import { InputError, messageOf } from "../../errors.ts";

/** One `<purl>`. */
export interface Purl {
  readonly line: number;
  readonly id: string;
  /** `partial`, an HTTP status, or a type with no equivalent. In lower case. */
  readonly type: string;
  /** 1 is live, 2 a tombstone, 0 not yet approved. */
  readonly state: string;
  readonly target?: string;
  readonly maintainers: readonly string[];
}

type Element = Readonly<Record<string | symbol, unknown>>;

/** Throws an `InputError` that names the line. Exports that were saved page by page may follow one another. */
export function readExport(file: string, bytes: Uint8Array): Purl[] {
  const xml = asOneDocument(decode(file, bytes));
  const declared = xml.search(/<!ENTITY/);
  if (declared >= 0) {
    throw new InputError(`${file}:${lineCounter(xml)(declared)} An export declares no entities. Remove the DOCTYPE.`);
  }
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true)
    throw new InputError(`${file}:${verdict.err.line} This is not well-formed XML: ${verdict.err.msg}`);
  const results = children(children(parse(file, xml), "export")[0], "results");
  if (results.length === 0) throw new InputError(`${file}:1 This is no export of purl.org: it has no <results>.`);
  const lineAt = lineCounter(xml);
  return results.flatMap((each) => children(each, "purl")).map((element) => purlOf(element, lineAt));
}

function decode(file: string, bytes: Uint8Array): string {
  const [first, second] = bytes;
  const head = new TextDecoder("latin1").decode(bytes.subarray(0, 200));
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf-16)([\w-]+)/i.exec(head)?.[1];
  const encoding =
    first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : (declared ?? "utf-8");
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    const line = new TextDecoder().decode(bytes).split("\ufffd")[0]?.split("\n").length ?? 1;
    throw new InputError(
      `${file}:${line} This cannot be read as ${encoding}. Save it as UTF-8, or declare its encoding.`,
    );
  }
}

/** Keeps every line where it is. */
function asOneDocument(text: string): string {
  const body = text.replace(/<\?xml\s[^>]*\?>|<!DOCTYPE[^[>]*>/g, (prolog) => prolog.replace(/[^\n]/g, ""));
  return `<export>${body}</export>`;
}

function parse(file: string, xml: string): unknown {
  const parser = new XMLParser({
    ignoreAttributes: false,
    parseTagValue: false,
    captureMetaData: true,
    alwaysCreateTextNode: true,
    removeNSPrefix: true,
    // Numeric character references. No entity can be declared, so none grows.
    htmlEntities: true,
    isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
  });
  try {
    return parser.parse(xml);
  } catch (error) {
    throw new InputError(`${file}:1 This XML cannot be read: ${messageOf(error)}`);
  }
}

function purlOf(element: Element, lineAt: (offset: number) => number): Purl {
  const position = element[XMLParser.getMetaDataSymbol() as symbol] as { startIndex?: number } | undefined;
  const holders = [...children(element, "target"), ...children(element, "seealso")];
  const [maintainers] = children(element, "maintainers");
  return {
    line: lineAt(position?.startIndex ?? 0),
    id: textsOf(element, "id")[0] ?? "",
    type: textsOf(element, "type")[0]?.toLowerCase() ?? "",
    state: String(element["@_status"] ?? "1").trim(),
    target: holders.flatMap((holder) => textsOf(holder, "url"))[0],
    maintainers: [...textsOf(maintainers, "uid"), ...textsOf(maintainers, "gid")],
  };
}

function children(parent: unknown, name: string): Element[] {
  const found = (parent as Element | undefined)?.[name];
  return Array.isArray(found) ? found : [];
}

function textsOf(parent: unknown, name: string): string[] {
  return children(parent, name)
    .map((child) => String(child["#text"] ?? "").trim())
    .filter(Boolean);
}

/** For offsets in rising order. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let next = text.indexOf("\n");
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf("\n", next + 1)) line++;
    return line;
  };
}
