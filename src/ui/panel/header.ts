import { PLAIN_PROTOTYPE, type Report } from '../../protocol/report.js';
import { formatLocation, shortPath } from '../../text/path.js';
import { type Row, span } from '../../text/row.js';

type Heading = Pick<Report, 'kind' | 'type' | 'name' | 'size'> & { chain: { name: string }[] };

function namesOf({ kind, type, name, size, chain }: Heading): string[] {
  const links = chain.map((link) => link.name).filter((link) => link !== PLAIN_PROTOTYPE);
  if (kind === 'class') {
    const end = links.lastIndexOf('Function');
    return [`class ${name}`, ...(end < 0 ? links : links.slice(0, end))];
  }
  if (kind === 'module') return ['Module'];
  if (kind === 'primitive') return [type];
  const [first = type, ...rest] = links;
  const sized = size === undefined ? first : `${first}(${size})`;
  if (kind === 'proxy') return links.length > 0 ? [`Proxy of ${sized}`, ...rest] : [type];
  return [sized, ...rest];
}

/** `Circle < Shape < Object`, with the value's own class standing out. */
export function typeRow(report: Heading): Row {
  const [first = '', ...rest] = namesOf(report);
  return [span(first, 'type'), ...rest.map((name) => span(` < ${name}`))];
}

export function titleOf(report: Report, name: string | undefined): Row {
  const isNamed = name !== undefined && name !== '_' && !(report.kind === 'class' && name === report.name);
  return [...(isNamed ? [span(name, 'strong'), span(': ')] : []), ...typeRow(report)];
}

export function cornerOf({ kind, location, describedBy }: Report): Row | undefined {
  if (describedBy && describedBy !== 'the language') return [span(`from ${describedBy}`, 'dim')];
  return location && [span(kind === 'module' ? shortPath(location.file) : formatLocation(location), 'dim')];
}
