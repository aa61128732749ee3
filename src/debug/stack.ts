import { fileURLToPath } from 'node:url';
import { builtFile } from '../host.js';
import type { Location } from '../report.js';
import { splitLines } from '../text/row.js';

export interface StackFrame {
  /** Empty for top-level code and anonymous functions. */
  name: string;
  /** Undefined for a built-in function. */
  location: Location | undefined;
}

const FRAME = /^\s+at (?:async (?=[^ (]+$))?(?:(.*?) \((.*)\)|(.*))$/;
const PLACE = /^(.*):(\d+):(\d+)$/;
const INTERNAL = /^(node:|objscope:|evalmachine\.|wasm:)/;

/** A script's URL as a path, where it has one. */
export function fileOf(url: string): string {
  try {
    return url.startsWith('file:') ? fileURLToPath(url) : url;
  } catch {
    return url;
  }
}

/** False for Node's code and for objscope's. */
export function isUsersFile(file: string): boolean {
  return (
    file !== '' && !INTERNAL.test(file) && !file.startsWith(builtFile('')) && !file.startsWith(builtFile('../bin/'))
  );
}

function parseFrame(line: string): StackFrame | undefined {
  const [matched, name = '', inBrackets, bare] = FRAME.exec(line) ?? [];
  if (!matched) return undefined;
  const where = inBrackets ?? bare ?? '';
  // Code given to `eval` has no file, so the call of `eval` stands for it.
  const place = PLACE.exec(where.startsWith('eval at ') ? (/\(([^()]*:\d+:\d+)\)/.exec(where)?.[1] ?? '') : where);
  if (!place) return { name: name || where, location: undefined };
  const location = { file: fileOf(place[1] ?? ''), line: Number(place[2]), column: Number(place[3]) };
  return { name: name.replace(/^(async )?(Object\.)?<anonymous>$/, ''), location };
}

/** The user's frames in the text of a stack, with the built-in functions that they called. */
export function usersFrames(stack: string): StackFrame[] {
  const frames = splitLines(stack).flatMap((line) => parseFrame(line) ?? []);
  const isUsers = (frame: StackFrame | undefined): boolean => isUsersFile(frame?.location?.file ?? '');
  return frames.filter((frame, index) => isUsers(frame.location ? frame : frames[index + 1]));
}
