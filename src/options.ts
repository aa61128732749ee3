/// <reference types="node" preserve="true" />

export interface DescribeOptions {
  /** Also list what every object and function inherits. Default: false. */
  all?: boolean;
  /** False leaves out `#private` members. Default: true. */
  private?: boolean;
  /** Also read installed packages' type declarations, and wait for them. Default: false. */
  declarations?: boolean;
}

export interface FormatOptions extends DescribeOptions {
  /** What the header calls the value. */
  name?: string;
  /** The columns to fit the rows in. Default: no limit. */
  width?: number;
  /** Colour the text with terminal codes. Default: false. */
  color?: boolean;
}

/** Each field that is given narrows the list. */
export interface MemberFilter {
  kind?: 'attribute' | 'method';
  /** True keeps the value's own members, and false the inherited ones. */
  own?: boolean;
  /** True keeps the `#private` members, and false the others. */
  private?: boolean;
  /** A whole name, or a pattern to find in it. */
  name?: string | RegExp;
}

export interface LiveMember {
  /** A private member's key is its name, such as `'#cache'`. */
  key: string | symbol;
  kind: 'attribute' | 'method';
  /** The class that defines the member, or null for the value's own. */
  owner: string | null;
  flags: string[];
  /** Undefined unless `state` is `'value'`. */
  value: unknown;
  /** A getter that the guard refuses is `'not-run'`. */
  state: 'value' | 'not-run' | 'threw' | 'uninitialized';
}

export interface ExploreOptions {
  /** What the breadcrumb and copied paths call the value. */
  name?: string;
  /** Start with what every object and function inherits unfolded. Default: false. */
  all?: boolean;
  /** Default: `process.stdin`. */
  input?: NodeJS.ReadableStream;
  /** Default: `process.stdout`. */
  output?: NodeJS.WritableStream;
}

export interface ReplOptions {
  /** Variables to offer at the prompt, by name. */
  context?: object;
  /** Default: `'> '`. */
  prompt?: string;
  /** Default: `process.stdin`. */
  input?: NodeJS.ReadableStream;
  /** Default: `process.stdout`. */
  output?: NodeJS.WritableStream;
}
