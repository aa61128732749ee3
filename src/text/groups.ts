export interface Group<Item> {
  heading: string;
  items: Item[];
}

/** Puts members under their headings, in the order in which the headings first come. */
export function groupBy<Item>(items: Item[], headingOf: (item: Item) => string): Group<Item>[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const heading = headingOf(item);
    if (!groups.get(heading)?.push(item)) groups.set(heading, [item]);
  }
  return [...groups].map(([heading, members]) => ({ heading, items: members }));
}
