import { isBuiltin } from 'node:module';
import { isAbsolute, relative } from 'node:path';
import ts from 'typescript';
import type { Package, PackageData, Request } from '../protocol/declarations.js';
import { EntryPoints, stemOf } from './entry-points.js';
import { Extractor } from './extract.js';
import { createHost, isLibrary, NODE_TYPES, PACKAGE_OPTIONS } from './host.js';

function isInside({ directory }: Package, file: string): boolean {
  const path = relative(directory, file);
  return !path.startsWith('..') && !isAbsolute(path);
}

function declarationFiles(files: string[], find: (file: string) => string | undefined): Map<string, string> {
  const pairs = files.map((file) => [file, find(file)]);
  return new Map(pairs.filter((pair): pair is [string, string] => pair[1] !== undefined));
}

/** Pairs files with declarations that a build put in a tree of their own. */
function findInParallelTree(owner: Package, sources: readonly ts.SourceFile[]): (file: string) => string | undefined {
  const byStem = new Map<string, string | undefined>();
  for (const { fileName } of sources.filter((source) => isInside(owner, source.fileName))) {
    const stem = stemOf(owner, fileName);
    byStem.set(stem, byStem.has(stem) ? undefined : fileName);
  }
  return (file) => byStem.get(stemOf(owner, file));
}

function moduleSymbolOf(checker: ts.TypeChecker, source: ts.SourceFile, name: string): ts.Symbol | undefined {
  const isTheWrapper = (symbol: ts.Symbol): boolean =>
    symbol.name === JSON.stringify(name) && symbol.declarations?.some((one) => one.getSourceFile() === source) === true;
  return checker.getSymbolAtLocation(source) ?? checker.getAmbientModules().find(isTheWrapper);
}

/** An import of one of Node's modules, or a use of its namespace. */
function usesNode({ text }: ts.SourceFile): boolean {
  const imported = [...text.matchAll(/(?:from |require\(|import\()['"]([\w:/]+)['"]/g)];
  return text.includes('NodeJS.') || imported.some(([, name = '']) => isBuiltin(name));
}

/** Node's types take half a second to read, so they are added only for a package that builds on them. */
function createProgram(roots: string[], host: ts.CompilerHost): ts.Program {
  const program = ts.createProgram(roots, PACKAGE_OPTIONS, host);
  const isNeeded = program.getSourceFiles().some((source) => !isLibrary(source.fileName) && usesNode(source));
  return isNeeded ? ts.createProgram([...roots, NODE_TYPES], PACKAGE_OPTIONS, host) : program;
}

function notesOn({ name }: Package, problems: Map<string, string>): string[] {
  const [file, problem] = [...problems][0] ?? [];
  if (!file) return [];
  const others = problems.size > 1 ? ` (and ${problems.size - 1} more)` : '';
  return [`types of ${name} were left unread: ${file.replace(/^.*node_modules\//, '')} ${problem}${others}`];
}

/** Reads the declarations of the loaded parts of a package. */
export function readPackage(request: Request): PackageData {
  const { host, stamps, problems } = createHost();
  const entryPoints = new EntryPoints(request, PACKAGE_OPTIONS, host);
  const entries = declarationFiles(request.files, (file) => entryPoints.ofEntry(file));
  const paired = declarationFiles(request.files, (file) => entries.get(file) ?? entryPoints.ofInnerFile(file));
  // A bundle that the manifest does not name is still a build of the same package.
  const fallback = paired.size === 0 ? entryPoints.ofPackage() : undefined;
  const roots = fallback ? [fallback] : [...new Set(paired.values())];
  const data: PackageData = {
    shapes: [],
    records: [],
    types: [],
    modules: {},
    entries: [...entries.keys()],
    notes: [],
    stamps,
  };
  if (roots.length === 0) {
    if (entryPoints.promisedFile) problems.set(entryPoints.promisedFile, 'is missing');
    return { ...data, notes: notesOn(request, problems) };
  }

  const program = createProgram(roots, host);
  const checker = program.getTypeChecker();
  const sources = program.getSourceFiles().filter(({ fileName }) => !isLibrary(fileName));
  const extractor = new Extractor(program, ({ fileName }) => !isLibrary(fileName));
  const inParallelTree = findInParallelTree(request, sources);
  // Entry points go first, since what a value is to the package's users matters most.
  for (const file of new Set([...entries.keys(), ...request.files])) {
    const source = program.getSourceFile(paired.get(file) ?? inParallelTree(file) ?? '');
    const symbol = source && moduleSymbolOf(checker, source, request.name);
    const module = symbol && extractor.addModule(symbol);
    if (module) data.modules[file] = module;
  }
  const unpaired = fallback && program.getSourceFile(fallback);
  const unpairedSymbol = unpaired && moduleSymbolOf(checker, unpaired, request.name);
  if (unpairedSymbol) extractor.addModule(unpairedSymbol);
  extractor.finish();
  for (const source of sources) extractor.addTypesIn(source);
  extractor.finish();
  return {
    ...data,
    shapes: extractor.shapes,
    records: extractor.records,
    types: extractor.finishTypes(),
    notes: notesOn(request, problems),
  };
}
