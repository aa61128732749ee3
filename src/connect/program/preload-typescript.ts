import { isMainThread } from 'node:worker_threads';
import { loadAgent } from '../../realm.js';

// `--debug FILE` gives Node this preload when the file is TypeScript.

if (isMainThread) loadAgent().prepareEntry(process.argv[1] ?? '');
