import { realpathSync } from 'node:fs';
import type TypeScript from 'typescript';
import { compiler } from './compiler.js';
import { isFile, isInstalled, readSource, stampOf } from './paths.js';

// Most files can be compiled on their own. These need to know what their imports are, as tsc does:
//
//     export { Options } from './x'     must be dropped if Options is a type, or the module fails to link
//     @Get() find(role: Role): Cat      with `emitDecoratorMetadata`, gives String for an enum and Object for an interface

interface Service {
  roots: Set<string>;
  language: TypeScript.LanguageService;
}

const services = new Map<string, Service>();
let parsedFiles: TypeScript.DocumentRegistry | undefined;

function createService(options: TypeScript.CompilerOptions, readsPackages: boolean): Service {
  const ts = compiler();
  const roots = new Set<string>();
  parsedFiles ??= ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames, '/', ts.JSDocParsingMode.ParseNone);
  const host: TypeScript.LanguageServiceHost = {
    getCompilationSettings: () => options,
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [...roots],
    getScriptVersion: (file) => (isInstalled(file) ? '' : stampOf(file)),
    getScriptSnapshot: (file) => (isFile(file) ? ts.ScriptSnapshot.fromString(readSource(file)) : undefined),
    fileExists: (file) => isFile(file) && (readsPackages || !isInstalled(realpathSync(file))),
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    readFile: readSource,
    realpath: (file) => realpathSync(file),
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  };
  return { roots, language: ts.createLanguageService(host, parsedFiles) };
}

/** Compiles a file with knowledge of the files that it imports. Types are still not checked. */
export function checkedEmit(
  file: string,
  options: TypeScript.CompilerOptions,
  transformers: TypeScript.CustomTransformers,
  { readsPackages }: { readsPackages: boolean },
): TypeScript.TranspileOutput | undefined {
  const settings = {
    ...options,
    moduleResolution: compiler().ModuleResolutionKind.Bundler,
    noCheck: true,
    types: [],
    // The metadata of an alias for an array or a promise comes from these.
    ...(options.emitDecoratorMetadata && { noLib: false, lib: ['lib.es2015.d.ts'] }),
    // A file compiled on its own looks for a `const enum` at run time.
    preserveConstEnums: true,
  };
  const key = JSON.stringify([settings, readsPackages]);
  const { roots, language } = services.get(key) ?? createService(settings, readsPackages);
  services.set(key, { roots, language });

  // A new root costs a new program, and a file that an earlier root imports is in the old one.
  let program = language.getProgram();
  let tree = program?.getSourceFile(file);
  if (!tree || program?.isSourceFileFromExternalLibrary(tree)) {
    roots.add(file);
    program = language.getProgram();
    tree = program?.getSourceFile(file);
  }
  if (!program || !tree) return undefined;
  const output = { outputText: '', sourceMapText: '', diagnostics: [...program.getSyntacticDiagnostics(tree)] };
  const write = (name: string, text: string): void => {
    output[name.endsWith('.map') ? 'sourceMapText' : 'outputText'] = text;
  };
  program.emit(tree, write, undefined, false, transformers);
  return output.outputText ? output : undefined;
}
