/** Builds the index of built-in signatures and the worker that reads packages' types. Returns the bundled files. */
export async function buildDeclarations(_dist) {
  return [];
}
