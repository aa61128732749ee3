import { types } from 'node:util';
import { countOf } from '../../../text/count.js';
import { type Place, placeOf, rootPlace } from '../../analysis/place.js';
import { indicesOf, Reader, UNREAD } from '../../analysis/reader.js';
import { bytesOf, flagsOf, intrinsic, keysIn, lengthOf, valueIn } from '../../describe/intrinsics.js';
import type { Variable } from '../../evaluate/scope.js';
import { callGuarded } from '../../inspector/guard.js';
import {
  type Callable,
  enumerableNames,
  isCallable,
  isObject,
  ownDescriptor,
  ownValue,
} from '../../inspector/reflect.js';
import { checkHeap } from '../heap.js';
import { FileError } from '../job.js';
import { ERRORS, FORMAT, newChecksum, VERSION } from '../restore.js';
import { PIECE_BYTES } from '../text.js';
import { numberText, quoted, type Writing } from './json.js';
import { classNamesOf, kindOf, Losses, memberOf, unboxed, unsaveable } from './objects.js';

// Writes a .objscope file. The format is a promise to every later release: see docs/workspace-format.md.

const VALUES_IN_LINE = 500;
const BYTES_IN_LINE = 3 << 14;
const HEAP_PER_OBJECT = 80;
const KEYS_SAMPLED = 2000;
const FEWEST_IN_LIBRARY = 8;
const MS_FOR_A_URL = 1000;

/** Restored, a library would be a shell of constants, and might take the place of the real one. */
function isLibrary(value: unknown): boolean {
  if (!isObject(value) || unsaveable(value) || kindOf(value) !== 'Object') return false;
  if (ownValue(value, '__esModule') === true) return true;
  const keys = enumerableNames(value).slice(0, KEYS_SAMPLED);
  const code = keys.filter((key) => key !== 'stack' && isCallable(ownValue(value, key)));
  return code.length >= FEWEST_IN_LIBRARY && code.length * 3 > keys.length;
}

class VariableWriter {
  readonly losses = new Losses();
  readonly #ids = new Map<object, number>();
  readonly #reader = new Reader();
  /** Objects that have been made and not yet filled. */
  #unfilled: { place: Place; kind: string; id: number }[] = [];
  /** The lines that make the objects which the next line refers to. */
  #making = '';
  #variable = '';

  /** Says whether the variable could be kept. */
  *write({ name, reading }: Variable): Generator<string, boolean> {
    this.#variable = name;
    const root = rootPlace(name, reading.state === 'value' ? reading.value : UNREAD);
    const value = isLibrary(root.value) ? this.#leaveOut('library', root) : this.#encode(root);
    if (value === undefined) return false;
    yield this.#line(`"variable",${quoted(name)},${value}`);
    while (this.#unfilled.length > 0) {
      const level = this.#unfilled;
      this.#unfilled = [];
      for (const { place, kind, id } of level) yield* this.#fill(place, kind, id);
    }
    return true;
  }

  #line(fields: string): string {
    const text = `${this.#making}[${fields}]\n`;
    this.#making = '';
    return text;
  }

  #leaveOut(what: string, place: Place): undefined {
    this.losses.add('not kept', what, place, this.#variable);
  }

  /** Undefined for what cannot be kept. */
  #encode(place: Place): string | undefined {
    const { value } = place;
    if (isObject(value)) {
      const id = this.#ids.get(value) ?? this.#make(place, value);
      return id === undefined ? undefined : `[${id}]`;
    }
    if (typeof value === 'string') return quoted(value);
    if (typeof value === 'bigint') return `["bigint","${value.toString(16)}"]`;
    if (typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0)))
      return `["number","${numberText(value)}"]`;
    if (typeof value !== 'symbol') return value === undefined ? '["undefined"]' : String(value);
    const key = Symbol.keyFor(value);
    if (key !== undefined) return `["symbol",${quoted(key)}]`;
    return this.#leaveOut(value === UNREAD ? 'getter' : 'symbol', place);
  }

  #make(place: Place, object: object): number | undefined {
    const what = unsaveable(object);
    if (what) return this.#leaveOut(what, place);
    const classes = classNamesOf(object);
    const [kind, ...details] = this.#describe(place, object, classes);
    const [className = kind] = classes;
    // All that such an instance has is in #private fields, or with the engine.
    const isOpaque = kind === 'Object' && className !== kind && Object.getOwnPropertyNames(object).length === 0;
    if (!kind || isOpaque) return this.#leaveOut(className ?? 'buffer', place);
    if (className !== kind) this.losses.add('lost its class', className as string, place, this.#variable);
    const id = this.#ids.size;
    if (id % PIECE_BYTES === PIECE_BYTES - 1) checkHeap(id * HEAP_PER_OBJECT);
    this.#ids.set(object, id);
    this.#making += `["new",${[id, `"${kind}"`, ...details]}]\n`;
    this.#unfilled.push({ place, kind, id });
    return id;
  }

  /** The object's kind, and what it takes to make one. Nothing for a buffer that has been detached. */
  #describe(place: Place, object: object, classes: string[]): (string | undefined)[] {
    const kind = kindOf(object);
    const primitive = (value: unknown): string | undefined => this.#encode({ ...place, value });
    if (kind === 'Object' && classes[0] === 'URL') {
      const href = callGuarded(ownDescriptor(URL.prototype, 'href')?.get as Callable, object, [], MS_FOR_A_URL);
      if (href.state === 'value') return ['URL', primitive(href.value)];
    }
    if (kind === 'Object') return [classes.length > 0 ? kind : 'Dictionary'];
    if (kind === 'Array' || kind === 'Map' || kind === 'Set') return [kind];
    if (kind === 'Error') return [classes.find((name) => ERRORS.includes(name)) ?? kind];
    if (kind === 'Date') return [kind, primitive(Date.prototype.getTime.call(object))];
    if (kind === 'RegExp')
      return [kind, primitive(intrinsic(RegExp.prototype, 'source', object)), primitive(flagsOf(object))];
    if (types.isBoxedPrimitive(object)) return [kind, primitive(unboxed(object, kind))];
    const bytes = bytesOf(object);
    if (!bytes) return [];
    if (kind === 'ArrayBuffer') return [kind, String(bytes.length)];
    // Small Buffers are slices of one pool, whose other bytes are none of this file's business.
    const isBuffer = kind === 'Uint8Array' && classes.includes('Buffer');
    const isSlice = isBuffer && bytes.length < (bytesOf(bytes.buffer) as Uint8Array).length;
    const view = isSlice ? bytes.slice() : bytes;
    const buffer = this.#encode(placeOf(place, 'property', 'buffer', 0, view.buffer));
    const length = kind === 'DataView' ? view.length : lengthOf(object);
    return [isBuffer ? 'Buffer' : kind, buffer, String(view.byteOffset), String(length)];
  }

  /** Lines of one sort for one object, each with as many of the entries as it should hold. */
  *#lines(head: string, entries: Iterable<string | undefined>): Generator<string> {
    let [fields, count] = ['', 0];
    for (const entry of entries) {
      if (entry !== undefined) fields += `,${entry}`;
      if (++count % VALUES_IN_LINE > 0 && fields.length < PIECE_BYTES) continue;
      yield fields && this.#line(head + fields);
      fields = '';
    }
    if (fields) yield this.#line(head + fields);
  }

  *#fill(place: Place, kind: string, id: number): Generator<string> {
    const object = place.value as object;
    if (kind === 'Array') yield* this.#items(place, object as unknown[], id);
    else if (kind === 'Map' || kind === 'Set')
      yield* this.#lines(`"entries",${id}`, this.#entries(place, object, kind));
    else if (kind === 'ArrayBuffer') {
      const bytes = bytesOf(object) ?? new Uint8Array();
      for (let start = 0; start < bytes.length; start += BYTES_IN_LINE) {
        const text = Buffer.from(bytes.subarray(start, start + BYTES_IN_LINE)).toString('base64');
        yield this.#line(`"bytes",${id},${start},"${text}"`);
      }
    }
    if (kind === 'URL') return;
    const hidden: string[] = [];
    yield* this.#lines(`"keys",${id}`, this.#properties(place, object, kind, hidden));
    if (hidden.length > 0) yield* this.#lines(`"hidden",${id}`, hidden);
  }

  *#items(place: Place, list: unknown[], id: number): Generator<string> {
    const { length } = list;
    let [fields, start, next] = ['', 0, 0];
    for (const index of indicesOf(list, 0, length)) {
      const item = this.#encode(placeOf(place, 'element', undefined, index, memberOf(list, index).value));
      if (item === undefined) continue;
      if (index !== next || index - start === VALUES_IN_LINE || fields.length > PIECE_BYTES) {
        if (fields) yield this.#line(`"items",${id},${start}${fields}`);
        [fields, start] = ['', index];
      }
      fields += `,${item}`;
      next = index + 1;
    }
    if (fields) yield this.#line(`"items",${id},${start}${fields}`);
    if (next < length) yield this.#line(`"length",${id},${length}`);
  }

  *#entries(place: Place, collection: object, kind: 'Map' | 'Set'): Generator<string | undefined> {
    let index = 0;
    for (const key of keysIn(collection)) {
      const first = this.#encode(placeOf(place, kind === 'Map' ? 'map-key' : 'set-value', key, index, key));
      const second =
        first && kind === 'Map' && this.#encode(placeOf(place, 'map-value', key, index, valueIn(collection, key)));
      yield kind === 'Set' ? first : second ? `${first},${second}` : undefined;
      index++;
    }
  }

  /** Yields the enumerable properties, and puts the others in `hidden`. */
  *#properties(place: Place, object: object, kind: string, hidden: string[]): Generator<string | undefined> {
    for (const key of this.#reader.keysOf(object)) {
      if (typeof key === 'symbol') {
        this.#leaveOut('symbol key', placeOf(place, 'property', key, 0, undefined));
      } else if (kind !== 'RegExp' || key !== 'lastIndex') {
        const { value, isEnumerable } = memberOf(object, key);
        const encoded = this.#encode(placeOf(place, 'property', key, 0, value));
        const entry = encoded && `${quoted(key)},${encoded}`;
        if (entry && !isEnumerable) hidden.push(entry);
        else yield entry;
      }
    }
  }
}

export function* writeVariables(variables: Variable[]): Writing {
  const writer = new VariableWriter();
  const checksum = newChecksum();
  let kept = 0;
  function* body(): Generator<string> {
    yield `${JSON.stringify([FORMAT, VERSION])}\n`;
    for (const variable of variables) if (yield* writer.write(variable)) kept++;
    for (const note of writer.losses.notes) yield `${JSON.stringify(['note', note])}\n`;
  }
  let text = '';
  for (const lines of body()) {
    text += lines;
    yield lines;
    if (text.length < PIECE_BYTES) continue;
    checksum.update(text);
    text = '';
  }
  if (kept === 0) throw new FileError(['no variable holds data', ...writer.losses.notes].join('; '));
  yield `["end","${checksum.update(text).digest('hex')}"]\n`;
  return { summary: countOf(kept, 'variable'), notes: writer.losses.notes };
}
