import { dirname, join } from 'node:path';
import ts from 'typescript';
import { type BuiltInHeader, GLOBAL_MODULE, type GraphData, RECORDS_PER_PIECE } from '../protocol/declarations.js';
import { commentOf } from '../text/outline.js';
import { Extractor } from './extract.js';

const OPTIONS: ts.CompilerOptions = {
  lib: ['lib.esnext.d.ts'],
  types: [],
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.NodeNext,
};

function readBrowserLibrary(): ts.SourceFile {
  const file = join(dirname(ts.getDefaultLibFilePath(OPTIONS)), 'lib.webworker.d.ts');
  return ts.createSourceFile(file, ts.sys.readFile(file) ?? '', ts.ScriptTarget.Latest, true);
}

/** TypeScript declares WebAssembly only among a browser's globals, most of which Node does not have. */
function webAssemblyDeclarations(browser: ts.SourceFile): string {
  const namespace = browser.statements.find((node) => ts.isModuleDeclaration(node) && node.name.text === 'WebAssembly');
  if (!namespace) throw new Error(`${browser.fileName} no longer declares WebAssembly`);
  return namespace.getFullText(browser);
}

/** Node's declarations leave the members of its web globals, such as URL and Headers, to be described by the browser's. */
function webComments(browser: ts.SourceFile, checker: ts.TypeChecker): (member: ts.Declaration) => string | undefined {
  const pathOf = (member: ts.Declaration): string =>
    [member.parent as ts.Node as ts.Declaration, member]
      .map((node) => node && ts.getNameOfDeclaration(node)?.getText())
      .join('.');
  const members = browser.statements
    .filter(ts.isInterfaceDeclaration)
    .filter(({ name }) => checker.resolveName(name.text, undefined, ts.SymbolFlags.Value, false))
    .flatMap((node) => node.members.filter(({ name }) => name));
  const comments = new Map(members.reverse().map((member) => [pathOf(member), commentOf(ts, member)]));
  return (member) => comments.get(pathOf(member));
}

/** The JSDoc of `Uint8Array`'s methods fits every typed array, and its name does not. */
function typedArrayDeclarations(program: ts.Program): string {
  const isUint8Array = (node: ts.Node): boolean =>
    ts.isInterfaceDeclaration(node) && /^Uint8Array(Constructor)?$/.test(node.name.text);
  const files = program.getSourceFiles().filter(({ fileName }) => /lib\.es(5|20)/.test(fileName));
  const texts = files.flatMap((file) => file.statements.filter(isUint8Array).map((node) => node.getFullText(file)));
  return `${texts.join('').replaceAll('Uint8Array', 'TypedArray')}\ndeclare var TypedArray: TypedArrayConstructor;`;
}

function createProgram(files: string[], madeUp: Record<string, string> = {}): ts.Program {
  const host = ts.createCompilerHost(OPTIONS, true);
  host.readFile = (file) => madeUp[file] ?? ts.sys.readFile(file);
  return ts.createProgram([...files, ...Object.keys(madeUp)], OPTIONS, host);
}

function toLines(values: object[]): string {
  return values.map((value) => JSON.stringify(value)).join('\n');
}

/** The files of the index of ECMAScript's and Node's declarations: the shapes, and the records in numbered pieces. */
export function builtInIndex(files: string[]): Map<string, string> {
  const libraries = createProgram([], { '/empty.d.ts': '' });
  const languageGlobals = libraries
    .getTypeChecker()
    .getSymbolsInScope(libraries.getSourceFile('/empty.d.ts') as ts.Node, ts.SymbolFlags.Value)
    .map(({ name }) => name)
    .filter((name) => name !== GLOBAL_MODULE)
    .concat('WebAssembly');
  const browser = readBrowserLibrary();
  const program = createProgram(files, {
    '/web-assembly.d.ts': webAssemblyDeclarations(browser),
    '/typed-array.d.ts': typedArrayDeclarations(libraries),
  });
  const checker = program.getTypeChecker();
  const extractor = new Extractor(program, () => true, webComments(browser, checker));
  const modules: GraphData['modules'] = {};
  const addModule = (name: string, symbol: ts.Symbol | undefined): void => {
    const module = symbol && extractor.addModule(symbol);
    if (module) modules[name] = module;
  };
  addModule(GLOBAL_MODULE, checker.resolveName(GLOBAL_MODULE, undefined, ts.SymbolFlags.Value, false));
  for (const symbol of checker.getAmbientModules()) {
    const name = /^"node:(.+)"$/.exec(symbol.name)?.[1];
    if (name) addModule(name, symbol);
  }
  extractor.finish();
  for (const file of program.getSourceFiles()) extractor.addTypesIn(file);
  extractor.finish();

  const types = extractor.finishTypes();
  const { records, shapes } = extractor;
  const header: BuiltInHeader = { modules, languageGlobals };
  const index = new Map([['shapes.jsonl', toLines([header, shapes.map(({ name }) => name), types, ...shapes])]]);
  for (let piece = 0; piece * RECORDS_PER_PIECE < records.length; piece++) {
    const part = records.slice(piece * RECORDS_PER_PIECE, (piece + 1) * RECORDS_PER_PIECE);
    index.set(`${piece}.jsonl`, toLines(part));
  }
  return index;
}
