import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import ts from 'typescript';
import { isInstalled } from '../../../modules/paths.js';
import { stampOf } from '../packages/protocol.js';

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
const LIBRARY_FOLDER = dirname(ts.getDefaultLibFilePath(PACKAGE_OPTIONS));
/** These take a second to read, and the built-in index already has what Node has of them. */
const LEFT_OUT = /\/node_modules\/(@types\/node|undici-types)\/|\/lib\.(dom|webworker)[\w.]*\.d\.ts$/;

const libraries = new Map<string, ts.SourceFile | undefined>();

export function isLibrary(file: string): boolean {
  return basename(file).startsWith('lib.') && dirname(file) === LIBRARY_FOLDER.replaceAll('\\', '/');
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
  /** The files of Node's types that are read after all. */
  admitted: Set<string>;
}

/** A compiler host that remembers what it read, and passes over files that are broken or too large. */
export function createHost(): WatchedHost {
  const base = ts.createCompilerHost(PACKAGE_OPTIONS);
  const stamps: Record<string, string> = {};
  const problems = new Map<string, string>();
  const admitted = new Set<string>();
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
    fileExists: watchAbsence(ts.sys.fileExists, (file) => (isInstalled(dirname(file)) ? dirname(file) : file)),
    directoryExists: watchAbsence(ts.sys.directoryExists, (directory) => directory),
    getSourceFile(file, options) {
      if (LEFT_OUT.test(file) && !admitted.has(file)) return undefined;
      if (!isLibrary(file)) return parse(file, options);
      if (!libraries.has(file)) libraries.set(file, base.getSourceFile(file, options));
      return libraries.get(file);
    },
  };
  return { host, stamps, problems, admitted };
}
