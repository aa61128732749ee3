import { builtFile } from '../../../host.js';
import type { Location } from '../../../protocol/report.js';
import { fileOfUrl, shortPath } from '../../../text/path.js';
import { splitLines } from '../../../text/row.js';
import { isTyped } from '../../inspector/typed-scripts.js';
import { frameInStack } from '../../signatures/frames.js';

export interface StackFrame {
  /** Empty for top-level code and anonymous functions. */
  name: string;
  /** Undefined for a built-in function. */
  location: Location | undefined;
  /** It had called an async function, and was waiting for it. */
  isAwaiting: boolean;
}

const FRAME = /^\s+at (?:async (?=[^ (]+$))?(?:(.*?) \((.*)\)|(.*))$/;
const PLACE = /^(.*):(\d+):(\d+)$/;
const INTERNAL = /^(node:|objscope:|evalmachine\.|wasm:)/;

/** False for Node's code and for objscope's. */
export function isUsersFile(file: string): boolean {
  return (
    file !== '' && !INTERNAL.test(file) && !file.startsWith(builtFile('')) && !file.startsWith(builtFile('../bin/'))
  );
}

/** Leaves out what lies beneath typed code: the prompt, and the program that it runs in. */
export function typedPart<Frame>(frames: Frame[], fileOfFrame: (frame: Frame) => string): Frame[] {
  const files = frames.map(fileOfFrame);
  const entry = files.findIndex((file, index) => isTyped(file) && /^(node:vm$|objscope:)/.test(files[index + 1] ?? ''));
  return entry < 0 ? frames : frames.slice(0, entry + 1);
}

function parseFrame(line: string): StackFrame | undefined {
  const [matched, name = '', inBrackets, bare] = FRAME.exec(line) ?? [];
  if (!matched) return undefined;
  const where = inBrackets ?? bare ?? '';
  // Code given to `eval` has no file, so the call of `eval` stands for it.
  const place = PLACE.exec(where.startsWith('eval at ') ? (/\(([^()]*:\d+:\d+)\)/.exec(where)?.[1] ?? '') : where);
  const isAwaiting = /^\s+at async /.test(line);
  if (!place) return { name: name || where, location: undefined, isAwaiting };
  const location = { file: fileOfUrl(place[1] ?? ''), line: Number(place[2]), column: Number(place[3]) };
  return { name: name.replace(/^(async )?(Object\.)?<anonymous>$/, ''), location, isAwaiting };
}

/** The user's frames in the text of a stack, with the built-in functions that they called. */
export function usersFrames(stack: string): StackFrame[] {
  const fileOfFrame = (frame: StackFrame | undefined): string => frame?.location?.file ?? '';
  const all = splitLines(stack).flatMap((line) => parseFrame(line) ?? []);
  return typedPart(all, fileOfFrame)
    .filter((frame, index) => isUsersFile(fileOfFrame(frame.location ? frame : all[index + 1])))
    .map(({ name, location, isAwaiting }) => ({
      name,
      location,
      isAwaiting,
      ...(location && frameInStack({ name, location })),
    }));
}

/** Node writes the place of a file's syntax error above the heading: the file and line, its text, and a caret. */
export function unparsedPlace(aboveMessage: string): StackFrame[] {
  const [, url, line, indent = ''] = /^(.+):(\d+)\n.*\n([ \t]*)\^*\n+SyntaxError/.exec(aboveMessage) ?? [];
  if (!url || !isUsersFile(fileOfUrl(url))) return [];
  const location = { file: fileOfUrl(url), line: Number(line), column: indent.length + 1 };
  return [{ name: '', location, isAwaiting: false }];
}

/** Folds a run of the same frame, as recursion leaves, into one with a note such as ` × 9`. */
export function collapseRepeats(frames: StackFrame[]): { frame: StackFrame; repeats: string }[] {
  const keys = frames.map((frame) => JSON.stringify(frame));
  return frames.flatMap((frame, index) => {
    if (keys[index - 1] === keys[index]) return [];
    let count = 1;
    while (keys[index + count] === keys[index]) count++;
    return [{ frame, repeats: count > 1 ? ` × ${count}` : '' }];
  });
}

/** The indented `at …` lines of a stack, or one that says why it was not read. */
export function stackLines(frames: StackFrame[] | { reason: string }): string[] {
  if (!Array.isArray(frames)) return [`    (stack not read: ${frames.reason})`];
  return collapseRepeats(frames).map(({ frame: { name, location }, repeats }) => {
    const place = location && `${shortPath(location.file)}:${location.line}:${location.column}`;
    return `    at ${name && place ? `${name} (${place})` : (place ?? name)}${repeats}`;
  });
}
