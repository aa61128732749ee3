import type { Member, Method, Report } from '../protocol/report.js';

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

export function attributeHeading({ flags }: Member): string {
  return flags.includes('instance') ? 'Instance attributes' : 'Attributes';
}

export function methodHeading(
  { flags, owner }: Member,
  report: Pick<Report, 'kind' | 'name' | 'chain'> & { methods: Member[] },
): string {
  const from = (isNearest: boolean): string => (isNearest ? '' : ` from ${owner}`);
  if (flags.includes('instance')) return `Instance methods${from(owner === report.name)}`;
  if (flags.includes('static')) return `Static methods${from(owner === null)}`;
  if (owner === null && flags.includes('class')) return 'Classes';
  if (report.kind === 'module') return `Functions${from(owner === null)}`;
  const hasOwn = report.methods[0]?.owner === null;
  return `Methods${from(owner === null || (!hasOwn && owner === report.chain[0]?.name))}`;
}

/** `Methods from Map` as `Methods from Map<K, V>`, when the rows below it name the class's type parameters. */
export function withTypeParameters({ heading, items }: Group<Method>): Group<Method> {
  const generic = items.map(({ signatures }) => signatures[0]?.plain?.generic).find(Boolean);
  if (!generic) return { heading, items };
  const owner = ` from ${generic.slice(0, generic.indexOf('<'))}`;
  return {
    heading: heading.endsWith(owner)
      ? `${heading.slice(0, -owner.length)} from ${generic}`
      : `${heading} of ${generic}`,
    items,
  };
}
