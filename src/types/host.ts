import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { stampOf } from '../declarations-cache.js';

export const PACKAGE_OPTIONS: ts.CompilerOptions = {
  lib: ['lib.es2020.d.ts'],
  types: [],
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ['node'],
};

const MOST_MEGABYTES = 12;
/** Node's types are always those that came with objscope, as in the built-in index. */
export const NODE_TYPES = join(dirname(createRequire(__filename).resolve('@types/node/package.json')), 'index.d.ts');
const FETCH_TYPES = createRequire(NODE_TYPES).resolve('undici-types/package.json');
const SHARED_FOLDERS = [ts.getDefaultLibFilePath(PACKAGE_OPTIONS), NODE_TYPES, FETCH_TYPES].map(
  (file) => `${dirname(file).replaceAll('\\', '/')}/`,
);
const OTHER_NODE_TYPES = /\/node_modules\/(@types\/node|undici-types)\//;

/** Parsed once for all the packages that a worker reads. */
const libraries = new Map<string, ts.SourceFile | undefined>();

/** Whether a file declares the language, the browser or Node. */
export function isLibrary(file: string): boolean {
  const [compiler = '', ...others] = SHARED_FOLDERS;
  return file.startsWith(`${compiler}lib.`) || others.some((folder) => file.startsWith(folder));
}

function syntaxErrorOf(file: ts.SourceFile): string | undefined {
  // The public way to this list needs a program, and a broken file is to stay out of the program.
  const [error] = (file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
  return error && `has a syntax error on line ${file.getLineAndCharacterOfPosition(error.start).line + 1}`;
}

export interface WatchedHost {
  host: ts.CompilerHost;
  stamps: Record<string, string>;
  /** Why each file that was left unread was. */
  problems: Map<string, string>;
}

/** A compiler host that remembers what it read, and passes over files that are broken or too large. */
export function createHost(): WatchedHost {
  const base = ts.createCompilerHost(PACKAGE_OPTIONS);
  const parsed = new Map<string, ts.SourceFile | undefined>();
  const stamps: Record<string, string> = {};
  const problems = new Map<string, string>();
  let bytesLeft = MOST_MEGABYTES * 2 ** 20;

  function readFile(file: string): string | undefined {
    stamps[file] = stampOf(file);
    return ts.sys.readFile(file);
  }

  /** A folder's stamp changes when a file appears in it, so one stamp stands for all the files sought there. */
  function watchAbsence(exists: (path: string) => boolean, watched: (path: string) => string) {
    return (path: string): boolean => {
      const isThere = exists(path);
      if (!isThere) stamps[watched(path)] ??= stampOf(watched(path));
      return isThere;
    };
  }

  function parse(file: string, options: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const size = statSync(file, { throwIfNoEntry: false })?.size;
    if (size === undefined) return undefined;
    stamps[file] = stampOf(file);
    if (size > bytesLeft) return void problems.set(file, `would take them past ${MOST_MEGABYTES} MB`);
    bytesLeft -= size;
    const text = readFile(file);
    const source = text === undefined ? undefined : ts.createSourceFile(file, text, options);
    const problem = source ? syntaxErrorOf(source) : 'cannot be opened';
    return problem ? void problems.set(file, problem) : source;
  }

  const host: ts.CompilerHost = {
    ...base,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    readFile,
    fileExists: watchAbsence(ts.sys.fileExists, (file) =>
      dirname(file).includes('/node_modules/') ? dirname(file) : file,
    ),
    directoryExists: watchAbsence(ts.sys.directoryExists, (directory) => directory),
    getSourceFile(file, options) {
      if (OTHER_NODE_TYPES.test(file) && !isLibrary(file)) return undefined;
      const [known, read] = isLibrary(file) ? [libraries, base.getSourceFile] : [parsed, parse];
      if (!known.has(file)) known.set(file, read(file, options));
      return known.get(file);
    },
  };
  return { host, stamps, problems };
}
