import type { Parameter, Signature } from '../protocol/report.js';

export function parameterText({ name, type, default: initial, optional, rest }: Parameter): string {
  const mark = optional && !rest && initial === undefined ? '?' : '';
  return `${rest ? '...' : ''}${name}${mark}${type ? `: ${type}` : ''}${initial === undefined ? '' : ` = ${initial}`}`;
}

/**
 * Without the way in which a file names a type that it has not imported: `import("./client").Config`. A default export
 * goes by its file's name, when that looks like a type's.
 */
export function withoutImports(type: string): string {
  return type
    .replace(/(?<!typeof )\bimport\((['"])[^'"]*\/([A-Z][\w$]*)(?:\.[cm]?js)?\1\)\.default\b/g, '$2')
    .replace(/(?<!typeof )\bimport\((['"])[^'"]*\1\)\.(?!default\b)/g, '');
}

/** A generic type as copied from the screen, `Page<Row>`, becomes `Page`. Any other text stays. */
export function withoutTypeArguments(text: string): string {
  return text.replace(/^([\w$.]+)<.*[^=]>(\[\])*$/, '$1');
}

/** The items of a list of types that begins at `start`, and the place of the bracket that closes it. */
export function listAt(text: string, start: number): { items: string[]; end: number } | undefined {
  const items: string[] = [];
  let [depth, from] = [0, start];
  for (const { 0: token, index } of text.slice(start).matchAll(/=>|'[^']*'|"[^"]*"|`[^`]*`|[<>()[\]{},]/g)) {
    depth += Number('<([{'.includes(token)) - Number('>)]}'.includes(token));
    if (depth > 0 || (depth === 0 && token !== ',')) continue;
    items.push(text.slice(from, start + index).trim());
    from = start + index + 1;
    if (depth < 0) return { items: items.filter(Boolean), end: start + index };
  }
  return undefined;
}

/** `...args: [key: string, ttl?: number]` as `key: string, ttl?: number`. Undefined when there is no such tuple. */
export function withTupleSpread(params: Parameter[]): Parameter[] | undefined {
  const { rest, type = '' } = params.at(-1) ?? {};
  const list = rest && type.startsWith('[') ? listAt(type, 1) : undefined;
  if (list?.end !== type.length - 1) return undefined;
  const items = list.items.flatMap((item): Parameter[] => {
    const [, dots, name, mark, written = ''] = /^(\.\.\.)?([\w$]+)(\?)?: (.*)$/.exec(item) ?? [];
    const type = mark ? written.replace(/ \| undefined$/, '') : written;
    return name ? [{ name, type, optional: mark !== undefined, rest: dots !== undefined }] : [];
  });
  return items.length === list.items.length ? [...params.slice(0, -1), ...items] : undefined;
}

/** The position of the parameter that takes an argument. */
export function parameterAt({ params }: Signature, argument: number): number {
  return params.at(-1)?.rest ? Math.min(argument, params.length - 1) : argument;
}
