import { dirname, extname, isAbsolute, join } from 'node:path';
import ts from 'typescript';
import { stampOf } from '../declarations-cache.js';
import type { Package } from '../protocol/declarations.js';
import { FRAME, moduleOfInput, type Sources, type Surroundings } from '../protocol/language-service.js';
import { EntryPoints } from './entry-points.js';
import { NODE_TYPES, PACKAGE_OPTIONS } from './host.js';

// The prompt's session as a TypeScript project. Each input is a module, which imports the names that it uses from the
// inputs before it, so a name can be declared again and again.

const OPTIONS: ts.CompilerOptions = {
  ...PACKAGE_OPTIONS,
  lib: ['lib.esnext.d.ts'],
  allowJs: true,
  noEmit: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: false,
  jsx: ts.JsxEmit.Preserve,
};

/** In brackets, a type that did not resolve counts as `any`, and does not make the whole an error. */
const HELPERS = `declare namespace $objscope {
  type IsAny<T> = [0] extends [1 & T] ? true : [T] extends [never] ? true : false;
  type IsVague<T> = [T] extends [never] ? true
    : [T] extends [Function] ? false
    : [T] extends [(infer Item)[]] ? IsAny<Item>
    : [keyof T] extends [never] ? true : false;
  type Or<A, B> = [0] extends [1 & A] ? B : IsVague<A> extends true ? B : A;
  type Callable<T> = T extends Function ? T : T extends { default: infer Fn extends Function } ? Fn & T : T;
  type Extended<A, B, Gained = Exclude<keyof B, keyof A>> = [0] extends [1 & A] ? B
    : IsVague<A> extends true ? B
    : [Gained] extends [never] ? A
    : A & { [Key in Gained & keyof B]: B[Key] };
}`;

/** The compiler follows `require` only in JavaScript. */
function withTypedRequire(code: string): string {
  const typed = "(0 as any as typeof import($1, { with: { 'resolution-mode': 'require' } }))";
  return code.replace(/(?<![\w$.])require\(\s*('[^'\n]*'|"[^"\n]*")\s*\)/g, (call, name: string, at: number) =>
    /\bimport\s+[\w$]+\s*=\s*$/.test(code.slice(0, at)) ? call : typed.replace('$1', () => name),
  );
}

/** `a; b` becomes `a; export default (b)`. */
function withResultExported(code: string, file: string): string {
  const source = ts.createSourceFile(file, code, ts.ScriptTarget.Latest);
  const last = source.statements.findLast((statement) => !ts.isEmptyStatement(statement));
  if (!last || !ts.isExpressionStatement(last)) return code;
  return `${code.slice(0, last.getStart(source))};export default (${last.expression.getText(source)})`;
}

function importsOf({ imports }: Surroundings, local = (name: string) => name): string {
  return imports
    .map(([name, input]) => `import { ${name} as ${local(name)} } from '${moduleOfInput(input)}';\n`)
    .join('');
}

function declarationsOf({ variables }: Surroundings): string {
  return variables.map(([name, type]) => (name === 'this' ? '' : `declare const ${name}: ${type};\n`)).join('');
}

/** An assigned variable is a `let` with no type, which has that of the last assignment. */
function moduleText(input: Sources['inputs'][number], file: string): string {
  const { declared, assigned, imports } = input;
  const code = withResultExported(input.code, file);
  const isImported = (name: string): boolean => imports.some(([imported]) => imported === name);
  return [
    importsOf(input, (name) => (assigned.includes(name) ? `${name}$before` : name)),
    declarationsOf(input),
    ...assigned.map((name) => `let ${name}; ${isImported(name) ? `${name} = ${name}$before;` : ''}\n`),
    input.isTypeScript ? withTypedRequire(code) : code,
    `\n;export { ${declared} };\n`,
    ...assigned.map((name) => `const ${name}$after = ${name}; export { ${name}$after as ${name} };\n`),
  ].join('');
}

/** The nodes that hold a position, outermost first. */
export function nodesAround(node: ts.Node, position: number): ts.Node[] {
  const child = node.forEachChild((one) => (one.pos <= position && position < one.end ? one : undefined));
  return child ? [child, ...nodesAround(child, position)] : [];
}

/** The file that typed code is put in, and its text on either side. */
interface Place {
  file: string;
  before: string;
  after: string;
}

/** In a copy of the frame's file: before the statement that it has stopped at, or before an arrow's only expression. */
function placeInFrame({ location, locals }: NonNullable<Sources['frame']>): Place | undefined {
  const text = isAbsolute(location.file) ? ts.sys.readFile(location.file) : undefined;
  if (text === undefined) return undefined;
  const source = ts.createSourceFile(location.file, text, ts.ScriptTarget.Latest, true);
  const position = (source.getLineStarts()[location.line - 1] ?? text.length) + location.column - 1;
  const isBody = (node: ts.Node): boolean => ts.isArrowFunction(node.parent) && node.parent.body === node;
  const node = nodesAround(source, position).findLast(
    (one) => 'statements' in one.parent || ts.isBlock(one) || isBody(one),
  );
  const at = !node ? text.length : ts.isBlock(node) ? node.end - 1 : node.pos;
  const isExpression = node !== undefined && ts.isExpression(node);
  const variables = `const ${FRAME} = { ${locals.map((name) => `${name}: ${name}`)} };`;
  return {
    file: join(dirname(location.file), `[prompt]${extname(location.file) || '.js'}`).replaceAll('\\', '/'),
    before: `${text.slice(0, at)}${isExpression ? '' : '\n;'}(() => { ${variables}`,
    after: `})${isExpression ? ' && ' : ';'}${text.slice(at)}`,
  };
}

/** Only how the project's files find each other is taken from its tsconfig.json. */
function pathOptions(directory: string): ts.CompilerOptions {
  const file = ts.findConfigFile(directory, ts.sys.fileExists);
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const { paths, pathsBasePath, baseUrl } =
    (file && ts.getParsedCommandLineOfConfigFile(file, {}, host)?.options) || {};
  return { paths, pathsBasePath, baseUrl };
}

/** Keeps a file that one question has no use for, since the next may need it again. */
const documents: ts.DocumentRegistry = {
  ...ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames, undefined, ts.JSDocParsingMode.ParseForTypeInfo),
  releaseDocumentWithKey() {},
};

/** The code that a question is about, in its program. */
export interface Opened {
  service: ts.LanguageService;
  program: ts.Program;
  source: ts.SourceFile;
  /** Where the text up to an offset of the code ends in `source`. */
  positionOf(offset: number): number;
}

/** A frame's variables whose types are generic, as that of `this` is. The compiler cannot tell whether those are vague. */
function undecidedIn({ program, source }: Opened, { before }: Place): string[] {
  const { parameters, body } = nodesAround(source, before.length).findLast(ts.isFunctionDeclaration) ?? {};
  const variables = body?.statements.filter(ts.isVariableStatement).flatMap((one) => one.declarationList.declarations);
  return [...(parameters ?? []), ...(variables ?? [])]
    .filter((node) => program.getTypeChecker().getTypeAtLocation(node).flags & ts.TypeFlags.Conditional)
    .map(({ name }) => name.getText());
}

export class SessionProject {
  readonly directory: string;
  readonly #options: ts.CompilerOptions;
  readonly #service: ts.LanguageService;
  readonly #texts = new Map<string, string>();
  /** The files of inputs, and the declarations of installed files, by the specifiers that name them. */
  readonly #modules = new Map<string, string | undefined>();
  #typed = '';
  #version = 0;

  constructor(directory: string) {
    this.directory = directory;
    this.#options = { ...OPTIONS, ...pathOptions(directory) };

    this.#texts.set(this.#fileNamed('helpers', 'd.ts'), HELPERS);
    this.#service = ts.createLanguageService(this.#host(), documents);
  }

  /** `ending` closes what the code has left open. */
  open(sources: Sources, code: string, ending = ''): Opened {
    for (const [path, owner] of Object.entries(sources.packages)) {
      if (!this.#modules.get(path)) this.#modules.set(path, this.#declarationsFor(path, owner));
    }
    for (const input of sources.inputs) {
      const file = this.#fileNamed(input.name, input.isTypeScript ? 'ts' : 'js');
      this.#modules.set(moduleOfInput(input.name), file);
      this.#texts.set(file, moduleText(input, file));
    }
    const place = (sources.frame && placeInFrame(sources.frame)) ?? {
      file: this.#fileNamed('prompt', 'ts'),
      before: '',
      after: '',
    };
    const opened = this.#openAt(place, sources, code, ending);
    const undecided = sources.frame ? undecidedIn(opened, place) : [];
    if (undecided.length === 0) return opened;
    const variables = sources.variables.map(([name, type]): [string, string] => [
      name,
      undecided.includes(name) ? `typeof ${FRAME}.${name}` : type,
    ]);
    return this.#openAt(place, { ...sources, variables }, code, ending);
  }

  #openAt({ file, before, after }: Place, names: Surroundings, code: string, ending: string): Opened {
    // The variables hide the imports only as values, so a class or a namespace still names types.
    const receiver = names.variables.find(([name]) => name === 'this')?.[1] ?? 'any';
    const start = `${before}async function $typed(this: ${receiver}) {\n${declarationsOf(names)}{\n`;
    this.#typed = file;
    this.#texts.set(file, `${start}${withTypedRequire(code)}${ending}}}${after}\n${importsOf(names)}export {};`);
    this.#version++;
    const program = this.#service.getProgram() as ts.Program;
    return {
      service: this.#service,
      program,
      source: program.getSourceFile(file) as ts.SourceFile,
      positionOf: (offset) => start.length + withTypedRequire(code.slice(0, offset)).length,
    };
  }

  #fileNamed(name: string, extension: string): string {
    return join(this.directory, `[${name}].${extension}`).replaceAll('\\', '/');
  }

  #declarationsFor(path: string, owner: Package): string | undefined {
    const entries = new EntryPoints(owner, OPTIONS, ts.createCompilerHost(OPTIONS));
    return path === owner.directory ? entries.ofPackage() : (entries.ofEntry(path) ?? entries.ofInnerFile(path));
  }

  /** For each question the service asks again for every file and its package.json, so both are kept. */
  #host(): ts.LanguageServiceHost & Pick<ts.CompilerHost, 'getModuleResolutionCache'> {
    const [texts, options] = [this.#texts, this.#options];
    const resolutions = ts.createModuleResolutionCache(this.directory, (file) => file, options);
    const readFile = (file: string): string | undefined => texts.get(file) ?? ts.sys.readFile(file);
    const snapshots = new Map<string, { version: string; snapshot: ts.IScriptSnapshot }>();
    const versionOf = (file: string): string =>
      texts.get(file) ?? (file.includes('/node_modules/') ? '' : stampOf(file));
    const resolve = (name: string, from: string, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined => {
      const file = this.#modules.get(name);
      if (file) return { resolvedFileName: file, extension: /(\.d)?\.\w+$/.exec(file)?.[0] ?? '' };
      // A package that typed code names may have been installed since it was last looked for.
      const cache = texts.has(from) ? undefined : resolutions;
      return ts.resolveModuleName(name, from, options, ts.sys, cache, undefined, mode).resolvedModule;
    };
    return {
      ...ts.sys,
      readFile,
      fileExists: (file) => texts.has(file) || ts.sys.fileExists(file),
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
      getCurrentDirectory: () => this.directory,
      getCompilationSettings: () => options,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getProjectVersion: () => String(this.#version),
      getScriptFileNames: () => [NODE_TYPES, this.#fileNamed('helpers', 'd.ts'), this.#typed],
      getScriptVersion: versionOf,
      getScriptSnapshot(file) {
        const version = versionOf(file);
        if (snapshots.get(file)?.version !== version) {
          const text = readFile(file);
          if (text === undefined) return undefined;
          snapshots.set(file, { version, snapshot: ts.ScriptSnapshot.fromString(text) });
        }
        return snapshots.get(file)?.snapshot;
      },
      getModuleResolutionCache: () => resolutions,
      resolveModuleNameLiterals: (literals, from, _reference, _options, source) =>
        literals.map((literal) => ({
          resolvedModule: resolve(literal.text, from, ts.getModeForUsageLocation(source, literal, options)),
        })),
      // Two versions of Node's types would clash.
      resolveTypeReferenceDirectiveReferences: (references, from) =>
        references
          .map((reference) => (typeof reference === 'string' ? reference : reference.fileName))
          .map((name) =>
            ts.resolveTypeReferenceDirective(
              name,
              name === 'node' ? NODE_TYPES : from,
              { ...options, typeRoots: [] },
              ts.sys,
            ),
          ),
    };
  }
}
