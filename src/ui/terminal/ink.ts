/** Loads ink, whose layout engine is WebAssembly. False where it cannot run, as under `--jitless`. */
export async function loadInk(): Promise<boolean> {
  // The engine would print its own complaint.
  if (!('WebAssembly' in globalThis)) return false;
  try {
    // The build adds `ready` in place of a top-level await.
    await ((await import('ink')) as { ready?: Promise<void> }).ready;
    return true;
  } catch {
    return false;
  }
}
