import { homedir } from 'node:os';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Location } from '../protocol/report.js';

/** A file's name as a person would say it: from its package, or from the working directory. */
export function shortPath(file: string): string {
  const inPackage = /.*[\\/]node_modules[\\/](.+)/s.exec(file)?.[1];
  if (inPackage || !isAbsolute(file)) return inPackage ?? file;
  try {
    const fromHere = relative(process.cwd(), file);
    return fromHere.startsWith('..') ? file : fromHere;
  } catch {
    // The working directory was deleted.
    return file;
  }
}

export function formatLocation({ file, line }: Location): string {
  return `${shortPath(file)}:${line}`;
}

/** The path of a `file:` URL. Any other name stays as it is. */
export function fileOfUrl(url: string): string {
  try {
    return url.startsWith('file:') ? fileURLToPath(url) : url;
  } catch {
    return url;
  }
}

/** `~/x` as a shell would read it. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=[\\/])/, homedir);
}
