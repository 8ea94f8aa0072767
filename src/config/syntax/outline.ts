import type { Line } from "./line.ts";
import { ITEM_KINDS, type ItemKind, kindOpenedBy, TOP_KEYS } from "./vocabulary.ts";

/** Where a line belongs, going by its key and not by its indentation. */
export interface Place {
  readonly line: Line;
  /** The column that it should start in. Absent where its key does not tell. */
  readonly column?: number;
  /** The line to align it with. Absent at the top level. */
  readonly model?: Line;
  /** It opens a list item, and has no dash. */
  readonly lacksDash?: boolean;
}

interface List {
  readonly header: Line;
  readonly kind?: ItemKind;
  readonly items: Line[];
  /** The keys of its last item. */
  keys: string[];
}

export function outline(lines: readonly Line[]): Place[] {
  const open: List[] = [];
  const lists = new Map<Line, List>();
  const places = lines.map((line) => {
    const list = listJoinedBy(line, open);
    if (list) {
      open.length = open.indexOf(list) + 1;
      list.items.push(line);
      list.keys = [line.key ?? ""];
      lists.set(line, list);
    }
    const place = list || line.dash ? { line } : placeOfKey(line, open);
    if (line.key !== undefined && line.value === "") {
      const kind = ITEM_KINDS.find(({ lists }) => lists.includes(line.key ?? ""));
      open.push({ header: line, kind, items: [], keys: [] });
    }
    return place;
  });
  const models = new Map([...new Set(lists.values())].map((list) => [list, modelOf(list)]));
  return places.map((place) => {
    const list = lists.get(place.line);
    if (!list) return place;
    const model = models.get(list);
    return { ...place, column: model?.indent ?? list.header.bodyColumn, model, lacksDash: !place.line.dash };
  });
}

/** The open list in which this line starts an item. */
function listJoinedBy(line: Line, open: readonly List[]): List | undefined {
  const kind = kindOpenedBy(line.key);
  const list = kind && open.findLast((candidate) => candidate.kind === kind);
  const inner = open.at(-1);
  if (line.dash) return list ?? (kind === undefined && inner?.kind === undefined ? inner : undefined);
  if (list && kind) {
    const taken = list.keys.some((key) => key === line.key || (key !== "browsers" && kind.openers.includes(key)));
    const isPart = line.key === "browsers" || (line.key === "accept" && inner?.kind !== kind);
    return list.items.length === 0 || (taken && !isPart) ? list : undefined;
  }
  return inner?.header.key === "products" && line.key?.includes(".") ? inner : undefined;
}

/** A key goes under the first key of an open item that may hold it. Of several, the nearest column wins. */
function placeOfKey(line: Line, open: List[]): Place {
  const key = line.key ?? "";
  const choices = open.flatMap((list, depth) => {
    const model = list.items.at(-1);
    if (!model || !list.kind?.keys.includes(key)) return [];
    return [{ depth: depth + 1, model, column: model.dash ? model.bodyColumn : undefined }];
  });
  const top = TOP_KEYS.includes(key) && !(line.indent > 0 && isSettingsSection(open[0]));
  const distance = (column = line.indent): number => Math.abs(column - line.indent);
  const [best] = [...choices.reverse(), ...(top ? [{ depth: 0, model: undefined, column: 0 }] : [])].sort(
    (a, b) => distance(a.column) - distance(b.column),
  );
  if (!best) return { line };
  open.length = best.depth;
  open.at(-1)?.keys.push(key);
  return { line, column: best.column, model: best.model };
}

/** Keys such as `cors` are at home both at the top and in a section of the settings. */
function isSettingsSection(list: List | undefined): boolean {
  return list?.header.key === "serve" || list?.header.key === "checks";
}

/** The first item with the indentation that most of the list has. */
function modelOf({ header, items }: List): Line | undefined {
  const sound = items.filter((item) => item.dash && item.indent >= header.bodyColumn && !item.text.startsWith("\t"));
  const counts = new Map<number, number>();
  for (const { indent } of sound) counts.set(indent, (counts.get(indent) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return sound.find((item) => counts.get(item.indent) === most);
}
