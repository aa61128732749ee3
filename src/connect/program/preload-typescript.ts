import { isLoaderThread } from '../../compat/helper-threads.js';
import { loadAgent } from '../../realm.js';

// `--debug FILE` gives Node this preload when the file is TypeScript. Its workers and forks inherit it.

if (!isLoaderThread()) loadAgent().prepareEntry();
