import * as ink from 'ink';

/** ink's layout engine is WebAssembly that loads in the background. Await this before rendering. */
export async function inkReady(): Promise<void> {
  await (ink as { ready?: Promise<void> }).ready;
}
