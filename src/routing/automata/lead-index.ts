import { intern } from "./state.ts";

/** Finds the items that could share a path with a given lead: those whose own lead starts it, or starts with it. */
export class LeadIndex<Item> {
  readonly #items: readonly Item[];
  readonly #places = new Map<string, number[]>();
  readonly #leads: readonly string[];

  constructor(items: readonly Item[], leadOf: (item: Item) => string) {
    this.#items = items;
    for (const [place, item] of items.entries()) intern(this.#places, leadOf(item), () => []).push(place);
    this.#leads = [...this.#places.keys()].sort();
  }

  /** In the order in which they were given. */
  overlapping(lead: string): Item[] {
    const leads = Array.from(lead, (_, length) => lead.slice(0, length));
    // No byte string holds U+0100, so it sorts after whatever starts with the lead.
    const longer = this.#leads.slice(this.#countBefore(lead), this.#countBefore(`${lead}\u0100`));
    const places = leads.concat(longer).flatMap((key) => this.#places.get(key) ?? []);
    return places.sort((a, b) => a - b).map((place) => this.#items[place] as Item);
  }

  #countBefore(lead: string): number {
    let [low, high] = [0, this.#leads.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#leads[middle] as string) < lead) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
