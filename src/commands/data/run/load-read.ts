import { basename, resolve } from 'node:path';
import { types } from 'node:util';
import { runWatched } from '../../../engine/watched.js';
import { checkFile } from '../../../files/bytes.js';
import { checkHeap } from '../../../files/heap.js';
import { isModule, readValue } from '../../../files/index.js';
import { FileError, type Job } from '../../../files/job.js';
import { userRealm } from '../../../files/user-realm.js';
import { withSignals } from '../../../terminal/modes.js';
import { type Call, CommandError } from '../../command.js';
import type { Request } from './load-request.js';
import { withProgress } from './progress.js';

export type Caller = Pick<Call, 'session' | 'signal'>;

function readData(caller: Caller, { path, overrides }: Request, note: Job['note']): Promise<{ value: unknown }> {
  return withProgress(caller, async (breathe) => {
    const report = (share: number): Promise<void> => breathe(`Loading ${basename(path)} ${Math.floor(share * 100)}%`);
    const advance = (share: number): Promise<void> => {
      checkHeap();
      return report(share);
    };
    const realm = userRealm(caller.session.topScope.context);
    const loaded = await readValue(resolve(path), { overrides, realm, note, advance });
    // A Ctrl-C pressed during the last piece still counts.
    await report(1);
    return loaded;
  });
}

async function readModule({ session, signal }: Caller, path: string): Promise<{ value: unknown }> {
  await checkFile(path);
  const { importAfresh } = await import('../../../modules/index.js');
  const start = (): Promise<{ exports: unknown }> =>
    new Promise((done, fail) => {
      const loading = runWatched(() => importAfresh(resolve(path)), { breakOnSigint: true })?.result;
      if (!loading) throw new FileError('interrupted');
      // A top-level await may never end.
      const stop = (): void => fail(signal.reason);
      signal.addEventListener('abort', stop);
      loading.then(done, fail).finally(() => signal.removeEventListener('abort', stop));
    });
  return { value: (await withSignals(session.terminal, start)).exports };
}

/** A file's data or a module's exports, boxed. Rejects with a CommandError, or with what the module threw. */
export async function read(caller: Caller, request: Request, note: Job['note']): Promise<{ value: unknown }> {
  const { path, overrides } = request;
  try {
    return await (isModule(path, overrides) ? readModule(caller, path) : readData(caller, request, note));
  } catch (error) {
    if (types.isProxy(error) || !(error instanceof FileError)) throw error;
    throw new CommandError(`${path}${error.line ? `:${error.line}` : ''}: ${error.message}`);
  }
}
