// An ES module is never unloaded, so this keeps nothing alive.
const files = new Map<object, string>();

/** The file of an ES module that was imported at the prompt, or `node:os` for a built-in one. */
export function fileOfNamespace(namespace: object): string | undefined {
  return files.get(namespace);
}

export function rememberNamespace(namespace: object, file: string): void {
  files.set(namespace, file);
}

export function importedNamespaces(): object[] {
  return [...files.keys()];
}
