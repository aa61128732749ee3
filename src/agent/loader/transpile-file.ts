import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type TypeScript from 'typescript';
import { builtIns } from '../../host.js';
import { commonJsPrelude, modulePrelude, renameModuleSyntax, requireCommonJs } from './commonjs.js';
import { baseOptions, codeOf, compiler, firstSyntaxError, mapOf, messageOf } from './compiler.js';
import { expectsCommonJs, type Format } from './format.js';
import { locate } from './graph.js';
import { isFile, isInstalled, readSource, stampOf } from './paths.js';
import { projectOptions, usesNodeModules } from './project.js';

/** The options of a tsconfig.json that change what its code does, or what its imports mean. */
const HEEDED = [
  ...['experimentalDecorators', 'emitDecoratorMetadata', 'strict', 'strictNullChecks', 'verbatimModuleSyntax'],
  ...['jsxFactory', 'jsxFragmentFactory', 'jsxImportSource', 'esModuleInterop'],
  ...['baseUrl', 'paths', 'pathsBasePath', 'rootDirs', 'moduleSuffixes', 'customConditions'],
];

/** Compiles a TypeScript file to JavaScript with an inline source map. Types are not checked. */
export function transpileFile(file: string, source: string, format: Format): string {
  const project = projectOptions(file);
  const options = optionsFor(file, source, format);
  const transformers =
    format === 'commonjs'
      ? { before: [renameModuleSyntax({ keepsImport: usesNodeModules(project) })] }
      : { after: expectsCommonJs(file) ? [requireCommonJs(file)] : [] };

  const hasMetadata = project.emitDecoratorMetadata === true && /(^|[\s(])@[\w$]/.test(source);
  const mayExportTypes =
    format === 'module' && !project.isolatedModules && !project.verbatimModuleSyntax && /\bexport\s*\{/.test(source);
  const readsPackages = hasMetadata || /\bexport\s*\{[^{}]*\}\s*from\s*['"][^.]/.test(source);
  // A program takes the format of a `.mts` file from its extension.
  const isChecked = (hasMetadata || mayExportTypes) && (format === 'module' || !/\.mts$/i.test(file));
  const checked = isChecked ? checkedEmit(file, options, transformers, { readsPackages }) : undefined;
  const output = checked ?? transpileAlone(file, source, options, transformers);
  checkSyntax(file, output);

  const code = codeOf(output).replace(/^#!/, '//');
  const prelude = format === 'module' ? modulePrelude(code) : commonJsPrelude(code);
  const map = mapOf(output, pathToFileURL(file).href, source);
  if (prelude) map.mappings = `;${map.mappings}`;
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${prelude && `${prelude}\n`}${code}//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}

/** A file as CommonJS that is good only for reading the names of its exports. */
export function transpileForExports(file: string, source: string): string {
  const output = transpileAlone(file, source, optionsFor(file, source, 'commonjs'));
  checkSyntax(file, output);
  return codeOf(output);
}

function transpileAlone(
  file: string,
  source: string,
  compilerOptions: TypeScript.CompilerOptions,
  transformers: TypeScript.CustomTransformers = {},
): TypeScript.TranspileOutput {
  // The extensions `.mts` and `.cts` would overrule the format asked for.
  const fileName = /x$/i.test(file) ? 'module.tsx' : 'module.ts';
  return compiler().transpileModule(source, { fileName, reportDiagnostics: true, compilerOptions, transformers });
}

function optionsFor(file: string, source: string, format: Format): TypeScript.CompilerOptions {
  const { ModuleKind, ScriptTarget } = compiler();
  const project = projectOptions(file);
  const { target = ScriptTarget.ES2022, useDefineForClassFields = target >= ScriptTarget.ES2022 } = project;
  return {
    ...baseOptions(),
    ...Object.fromEntries(HEEDED.filter((name) => name in project).map((name) => [name, project[name]])),
    useDefineForClassFields,
    jsx: jsxOf(file, source, project),
    module: format === 'module' ? ModuleKind.Preserve : ModuleKind.CommonJS,
  };
}

/** JSX that a project leaves to its bundler must be compiled here, for React's automatic runtime where there is one. */
function jsxOf(file: string, source: string, project: TypeScript.CompilerOptions): TypeScript.JsxEmit {
  const { React, ReactJSX, ReactJSXDev } = compiler().JsxEmit;
  const { jsx, jsxFactory, jsxImportSource } = project;
  if (jsx === React || jsx === ReactJSX || jsx === ReactJSXDev) return jsx;
  if (!/x$/i.test(file) || jsxFactory || /@jsx\s/.test(source)) return React;
  return jsxImportSource || locate('react/jsx-runtime', file) ? ReactJSX : React;
}

function checkSyntax(file: string, output: TypeScript.TranspileOutput): void {
  const diagnostic = firstSyntaxError(output);
  if (!diagnostic) return;
  const { line, character } = diagnostic.file.getLineAndCharacterOfPosition(diagnostic.start);
  const error = new builtIns.SyntaxError(`${file}:${line + 1}:${character + 1}: ${messageOf(diagnostic)}`);
  // The frames would all be the loader's.
  error.stack = `SyntaxError: ${error.message}`;
  throw error;
}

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
function checkedEmit(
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
