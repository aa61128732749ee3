// `Module#_compile` runs a text as a module's code. It is undocumented, but every `require` hook is built on it, and
// Node 20 has nothing public in its place: https://github.com/nodejs/node/issues/52219

interface Compilable {
  _compile(code: string, filename: string, format?: 'module'): unknown;
}

/** The probe for `format`: only a Node that can `require` an ES module reads that argument. */
export const canCompileAsModule = process.features.require_module === true;

export function compileInto(module: NodeJS.Module, code: string, file: string, format?: 'module'): void {
  (module as unknown as Compilable)._compile(code, file, format);
}

/** True when another `require` hook has wrapped this module's `_compile`, and will transform what it is given. */
export function isCompileWrapped(module: NodeJS.Module): boolean {
  return Object.hasOwn(module, '_compile');
}
