import { loadedCompiler } from '../../modules/compiler.js';
import { shortPath } from '../../text/path.js';
import { askWorker, waitForWorker } from '../declarations/packages/worker-client.js';
import { type Outlined, outlineOf } from './outline.js';

const LONGEST_PARSED_HERE = 200_000;
const LONGEST_PARSED = 5_000_000;

/** One version of a file, and its outline once that is known. */
interface Reading {
  text: string;
  outline?: Outlined[];
  problem?: string;
  done?: Promise<void>;
}

const readings = new Map<string, Reading>();

function giveUp(reading: Reading, file: string, reason: string): void {
  reading.outline = [];
  reading.problem = `the types in ${shortPath(file)} were not read: ${reason}`;
}

/** Loading the compiler would freeze the prompt, so it is used here only when something else has loaded it. */
function start(file: string, text: string, mayLoad: boolean): Reading | undefined {
  const reading: Reading = { text };
  const ts = loadedCompiler();
  if (text.length > LONGEST_PARSED) giveUp(reading, file, 'it is too large');
  else if (ts && text.length <= LONGEST_PARSED_HERE) {
    try {
      reading.outline = outlineOf(ts, file, text);
    } catch (error) {
      giveUp(reading, file, (error as Error).message);
    }
  } else if (mayLoad) {
    reading.done = new Promise((resolve) => {
      askWorker<Outlined[]>({ file, text }, (reply) => {
        if ('failure' in reply) giveUp(reading, file, reply.failure);
        else reading.outline = reply.answer;
        resolve();
      });
    });
  } else return undefined;
  readings.set(file, reading);
  return reading;
}

/** The outlines that one look at a value asked for. */
export class Outlines {
  readonly #mayLoad: boolean;
  readonly #asked = new Set<Reading>();

  constructor(mayLoad: boolean) {
    this.#mayLoad = mayLoad;
  }

  /** Undefined while it is being read, or when it would have to be and may not. */
  of(file: string, text: string): Outlined[] | undefined {
    const known = readings.get(file);
    const reading = known?.text === text ? known : start(file, text, this.#mayLoad);
    if (reading && (reading.outline || this.#mayLoad)) this.#asked.add(reading);
    return reading?.outline;
  }

  get isLoading(): boolean {
    return [...this.#asked].some(({ outline }) => !outline);
  }

  get notes(): string[] {
    return [...this.#asked].flatMap(({ problem }) => problem ?? []);
  }

  async loaded(): Promise<void> {
    // The worker does not keep the process alive, and whoever awaits it must.
    const keepAlive = setInterval(() => {}, 60_000);
    await Promise.all([...this.#asked].map(({ done }) => done));
    clearInterval(keepAlive);
  }

  waitUntilLoaded(): void {
    waitForWorker(() => !this.isLoading);
  }
}
