import type { Outlined } from '../../protocol/declarations.js';
import { outlineOf } from '../../text/outline.js';
import { shortPath } from '../../text/path.js';
import { loadedCompiler } from '../loader/compiler.js';
import { askWorker } from '../questions.js';

const LONGEST_PARSED_HERE = 200_000;
const LONGEST_PARSED = 5_000_000;

/** One version of a file, and its outline once that is known. */
interface FileVersion {
  text: string;
  outline?: Outlined[];
  problem?: string;
}

const versions = new Map<string, FileVersion>();

function giveUp(version: FileVersion, file: string, reason: string): void {
  version.outline = [];
  version.problem = `the types in ${shortPath(file)} were not read: ${reason}`;
}

/** Loading the compiler would freeze the prompt, so it is used here only when something else has loaded it. */
function start(file: string, text: string, mayLoad: boolean): FileVersion | undefined {
  const version: FileVersion = { text };
  const ts = loadedCompiler();
  if (text.length > LONGEST_PARSED) giveUp(version, file, 'it is too large');
  else if (ts && text.length <= LONGEST_PARSED_HERE) {
    try {
      version.outline = outlineOf(ts, file, text);
    } catch (error) {
      giveUp(version, file, (error as Error).message);
    }
  } else if (mayLoad) {
    askWorker<Outlined[]>({ file, text }, (reply) => {
      if ('failure' in reply) giveUp(version, file, reply.failure);
      else version.outline = reply.answer;
    });
  } else return undefined;
  versions.set(file, version);
  return version;
}

/** The outlines that one look at a value asked for. */
export class Outlines {
  readonly #mayLoad: boolean;
  readonly #asked = new Set<FileVersion>();

  constructor(mayLoad: boolean) {
    this.#mayLoad = mayLoad;
  }

  /** Undefined while it is being read, or when it would have to be and may not. */
  of(file: string, text: string): Outlined[] | undefined {
    const known = versions.get(file);
    const version = known?.text === text ? known : start(file, text, this.#mayLoad);
    if (version && (version.outline || this.#mayLoad)) this.#asked.add(version);
    return version?.outline;
  }

  get isLoading(): boolean {
    return [...this.#asked].some(({ outline }) => !outline);
  }

  get notes(): string[] {
    return [...this.#asked].flatMap(({ problem }) => problem ?? []);
  }
}
