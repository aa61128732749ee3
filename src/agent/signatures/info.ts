import type { CallableDoc, Overloads } from '../../protocol/code.js';
import type { Doc } from '../../protocol/declarations.js';
import type { Location } from '../../protocol/report.js';

/** Where a member was found. A declaration often belongs to the place and not to the function. */
export interface Site {
  key: string | symbol;
  /** The object that has the member as its own: the receiver, or one of its prototypes. */
  holder: object;
  /** The value being looked at. */
  receiver: unknown;
}

export interface FunctionInfo extends Overloads {
  /** Worked out when asked for, since a panel shows no method's location. */
  locate(): Location | undefined;
  isDeprecated: boolean;
  /** The same overloads with their parameters' types opened, which only a page on the one function has room for. */
  open(): CallableDoc;
  isDecorated?: boolean;
  /** For a class with no constructor of its own: the name of the base class whose constructor it uses. */
  inheritedFrom?: string;
}

export interface AttributeInfo {
  type: string | undefined;
  doc: Doc | undefined;
}
