import type { Parameter, Signature } from '../protocol/report.js';

export function parameterText({ name, type, default: initial, optional, rest }: Parameter): string {
  const mark = optional && !rest && initial === undefined ? '?' : '';
  return `${rest ? '...' : ''}${name}${mark}${type ? `: ${type}` : ''}${initial === undefined ? '' : ` = ${initial}`}`;
}

/** The position of the parameter that takes an argument. */
export function parameterAt({ params }: Signature, argument: number): number {
  return params.at(-1)?.rest ? Math.min(argument, params.length - 1) : argument;
}
