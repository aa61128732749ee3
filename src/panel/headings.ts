import type { Member, Report } from '../report.js';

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
