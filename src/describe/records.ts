import { innermostTarget } from '../engine/containers.js';
import { type Callable, functionName, isCallable, unboundName } from '../engine/reflect.js';
import { isInstalled } from '../modules/paths.js';
import type { Attribute, Method, Signature } from '../report.js';
import type { FunctionInfo, SignatureReader } from '../signatures/index.js';
import { nameOfFunction, typeOf } from './chain.js';
import { isClass } from './classes.js';
import type { Slot } from './view.js';

// Live slots as the plain records of a report.

export function attributeOf(slot: Slot, width?: number): Attribute {
  const reading = slot.read();
  const type = reading.state === 'value' ? typeOf(reading.value) : 'unknown';
  const { name, owner, flags } = slot;
  return { name, owner, flags: [...flags], type, preview: slot.preview(width), state: reading.state };
}

/** What minifiers and bundlers leave of a name. */
function isMangled(own: string, key: string): boolean {
  return own.length <= 2 || own.replace(/^_+|\$?\d+$/g, '') === key;
}

/** Says so when a function is stored under another name than its own. */
function aliasFlags(fn: Callable, { name, property }: Slot, info: FunctionInfo | undefined): string[] {
  const own = functionName(fn);
  if (own === name) return [];
  const bare = unboundName(own);
  const key = typeof property?.key === 'symbol' ? `[${property.key.description}]` : (property?.key ?? name);
  const isTelling = bare && bare !== key && !(isMangled(bare, key) && isInstalled(info?.locate()?.file ?? ''));
  const named = isTelling ? [`named ${unboundName(nameOfFunction(fn))}`] : [];
  return [...(bare === own ? [] : ['bound']), ...named];
}

/** The source of an ES5 constructor does not say that it is one. */
export function asConstructor(signature: Signature): Signature {
  const { from, text } = signature;
  return from === 'declaration' || text.startsWith('new ') ? signature : { ...signature, text: `new ${text}` };
}

/** The first description among a function's overloads. */
export function descriptionOf(info: FunctionInfo | undefined): string | undefined {
  return info?.docs.find((doc) => doc?.description)?.description;
}

/** For a slot among a view's methods. */
export function methodOf(slot: Slot, reader: SignatureReader, withLocation = false): Method {
  const { name, owner, property } = slot;
  const reading = slot.read();
  const fn = reading.state === 'value' && isCallable(reading.value) ? reading.value : undefined;
  const info = fn ? reader.functionInfo(fn, property) : property && reader.declaredMethod(property);
  const { signatures: written = [], isDeprecated } = info ?? {};
  const isType = fn !== undefined && isClass(innermostTarget(fn));
  const signatures = isType ? written.map(asConstructor) : written;
  const doc = descriptionOf(info);
  const flags = slot.flags.concat(
    isType ? 'class' : [],
    fn ? aliasFlags(fn, slot, info) : [],
    isDeprecated ? 'deprecated' : [],
  );
  const method: Method = { name, owner, flags, signatures };
  if (doc) method.doc = doc;
  const location = withLocation && info?.locate();
  if (location) method.location = location;
  return method;
}
