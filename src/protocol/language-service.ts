import type { Package } from './declarations.js';
import type { Location, Signature } from './report.js';

// What the agent and TypeScript's language service say to each other.

/** The service holds hundreds of megabytes, so it ends after this long without a question. */
export const SERVICE_IDLE_MS = 60_000;

/** The module that an earlier input is to the service. */
export function moduleOfInput(name: string): string {
  return `objscope:${name}`;
}

/** The name under which an input's module exports the value of its last expression. */
export const RESULT = 'default';

/** `OR<A, B>` is A, unless that says nothing, as `any`, `{}` and `never[]` do. */
export const OR = '$objscope.Or';

/** `EXTENDED<A, B>` is the same, with the keys that B has gained since. */
export const EXTENDED = '$objscope.Extended';
/** `Callable<T>` is the type of a live function. `module.exports = Client` is often declared as `export default Client`. */
export const CALLABLE = '$objscope.Callable';

/** An object of a frame's variables, with the types that its file gives them. */
export const FRAME = '$frame';

/** An input that has run. */
export interface PastInput {
  /** The name of its script, such as `REPL3`. */
  name: string;
  code: string;
  isTypeScript: boolean;
  /** Variables and types. */
  declared: string[];
  /** The variables that it sets without declaring them. */
  assigned: string[];
}

/** Where some code gets its names from. */
export interface Surroundings {
  /** A name, and the earlier input that declared or assigned it last. */
  imports: [name: string, input: string][];
  /** A name, and the type of the value that it has now, as TypeScript. An `import()` there may name a file. */
  variables: [name: string, type: string][];
}

/** All that the service needs to give types to a piece of code. */
export interface Sources extends Surroundings {
  directory: string;
  /** The code is read as if it stood at that place in the file. */
  frame?: { location: Location; locals: string[] };
  /** Those that the code depends on. */
  inputs: (PastInput & Surroundings)[];
  /** The package of each installed file or folder that a type names. */
  packages: Record<string, Package>;
}

/** The keys, members or strings that fit at the end of the code. */
export interface Suggestions {
  names: string[];
  /** When what is typed picks out one: its declaration, such as `max?: number`, and its doc comment. */
  only?: { text: string; comment?: string };
}

export interface StaticType {
  /** A line for each overload, or the type on as many lines as it needs. */
  lines: string[];
  /** Why the type is `any`, if the compiler has a reason. */
  doubt?: string;
}

export interface ServiceAnswers {
  /** Null when the place has no type to go by. */
  suggestions: Suggestions | null;
  overload: { signature: Signature; otherOverloads: number } | null;
  type: StaticType | { syntaxError: string };
}

export type ServiceQuestion = { code: string } & (
  | { wants: 'suggestions'; typed: string }
  | { wants: 'overload'; parenthesis: number; argument: number }
  | { wants: 'type'; width?: number }
);

export type ServiceRequest = ServiceQuestion & { sources: Sources };
