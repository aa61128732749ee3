import { type Callable, classesOf, isCallable, isClassSyntax, ownDescriptor, sourceText } from '../engine/reflect.js';
import { commentsAbove } from './comment-above.js';
import type { DeclaredAttribute } from './declarations/index.js';
import { typeInComment } from './from-jsdoc.js';
import type { Site } from './info.js';
import type { Written } from './written.js';

const LONGEST_SEARCHED = 200_000;

/** A commented field of a class, or an assignment to `this` in its source. */
function commentedField(type: Callable, key: string, isStatic: boolean): DeclaredAttribute | undefined {
  const source = sourceText(type).slice(0, LONGEST_SEARCHED);
  const lead = isStatic ? 'static\\s+' : isClassSyntax(type) ? '(?:this\\.)?' : 'this\\.';
  const name = key.replace(/[^\p{ID_Continue}#]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  const index = source.search(new RegExp(`\\*/\\s*${lead}${name}[ \\t]*(?:=(?![=>])|[;\\r\\n}])`, 'u'));
  const comment = index < 0 ? undefined : commentsAbove(source, index + 2).at(-1);
  return comment === undefined ? undefined : { type: typeInComment(comment), comment };
}

/** An attribute's type and comment, from its accessor or from the classes of the value that has it. */
export function writtenAttribute(
  { key, holder }: Site,
  read: (fn: Callable) => Written,
): DeclaredAttribute | undefined {
  const { get, set } = ownDescriptor(holder, key) ?? {};
  if (get || set) {
    const [getter, setter] = [get, set].map((fn) => fn && read(fn).shapes[0]);
    const comment = getter?.comment ?? setter?.comment;
    const type =
      getter?.returns ?? setter?.params[0]?.type ?? (typeof comment === 'string' ? typeInComment(comment) : undefined);
    return type || comment ? { type, comment } : undefined;
  }
  if (typeof key !== 'string') return undefined;
  const isStatic = isCallable(holder);
  for (const type of isStatic ? [holder] : classesOf(holder)) {
    const declared = read(type).attributes?.find((one) => one.name === key && one.isStatic === isStatic);
    const found = declared?.type ? declared : (commentedField(type, key, isStatic) ?? declared);
    if (found?.type || found?.comment) return found;
  }
  return undefined;
}
