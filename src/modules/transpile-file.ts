import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type TypeScript from 'typescript';
import { builtIns } from '../host.js';
import { baseOptions, codeOf, compiler, firstSyntaxError, mapOf, messageOf, someNode } from './compiler.js';
import { expectsCommonJs, type Format } from './format.js';
import { REQUIRE, requireCommonJs } from './required-imports.js';
import { dropTypeExports } from './type-exports.js';

const IMPORT_META = '__importMeta';

/** Compiles a TypeScript file to JavaScript with an inline source map. Types are not checked. */
export function transpileFile(file: string, source: string, format: Format): string {
  const ts = compiler();
  const output = ts.transpileModule(source, {
    // The extension would otherwise overrule the format asked for.
    fileName: 'module.ts',
    reportDiagnostics: true,
    compilerOptions: {
      ...baseOptions(),
      ...projectOptions(file),
      module: format === 'module' ? ts.ModuleKind.Preserve : ts.ModuleKind.CommonJS,
    },
    transformers: format === 'commonjs' ? { before: [renameImportMeta] } : { after: moduleTransformers(file) },
  });
  const error = firstSyntaxError(output);
  if (error) throw syntaxError(file, error);

  const code = codeOf(output).replace(/^#!/, '//');
  const prelude = format === 'module' ? modulePrelude(code) : commonJsPrelude(code);
  const map = mapOf(output, pathToFileURL(file).href, source);
  if (prelude) map.mappings = `;${map.mappings}`;
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${prelude && `${prelude}\n`}${code}//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}

function moduleTransformers(file: string): TypeScript.TransformerFactory<TypeScript.SourceFile>[] {
  return [dropTypeExports(file), ...(expectsCommonJs(file) ? [requireCommonJs(file)] : [])];
}

function syntaxError(file: string, diagnostic: TypeScript.DiagnosticWithLocation): Error {
  const { line, character } = diagnostic.file.getLineAndCharacterOfPosition(diagnostic.start);
  const error = new builtIns.SyntaxError(`${file}:${line + 1}:${character + 1}: ${messageOf(diagnostic)}`);
  // The frames would all be the loader's.
  error.stack = `SyntaxError: ${error.message}`;
  return error;
}

/** The settings of the nearest tsconfig.json that change what classes do when they run. */
function projectOptions(file: string): TypeScript.CompilerOptions {
  const ts = compiler();
  const config = ts.findConfigFile(dirname(file), ts.sys.fileExists);
  if (!config) return {};
  const reader = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const options = ts.getParsedCommandLineOfConfigFile(config, undefined, reader)?.options ?? {};
  const { experimentalDecorators, emitDecoratorMetadata, target = ts.ScriptTarget.ES2022 } = options;
  const useDefineForClassFields = options.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022;
  return { experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields };
}

/** TypeScript written for CommonJS mixes `import` with `require` and `__dirname`, which an ES module lacks. */
function modulePrelude(code: string): string {
  const defineRequire = (name: string): string =>
    `import { createRequire as __make_${name} } from 'node:module'; const ${name} = __make_${name}(import.meta.url);`;
  const definitions = {
    require: defineRequire('require'),
    [REQUIRE]: defineRequire(REQUIRE),
    __dirname: 'const __dirname = import.meta.dirname;',
    __filename: 'const __filename = import.meta.filename;',
  };
  return Object.entries(definitions)
    .filter(([name]) => new RegExp(`\\b${name}\\b`).test(code) && !declares(code, name))
    .map(([, definition]) => definition)
    .join(' ');
}

function declares(code: string, name: string): boolean {
  const ts = compiler();
  const binds = (node: TypeScript.Node): boolean =>
    (ts.isVariableDeclaration(node) ||
      ts.isBindingElement(node) ||
      ts.isFunctionDeclaration(node) ||
      ts.isImportClause(node) ||
      ts.isImportSpecifier(node)) &&
    node.name !== undefined &&
    ts.isIdentifier(node.name) &&
    node.name.text === name;
  return someNode(ts.createSourceFile('module.js', code, ts.ScriptTarget.Latest), binds) !== undefined;
}

function commonJsPrelude(code: string): string {
  if (!code.includes(IMPORT_META)) return '';
  const url = "module.require('node:url').pathToFileURL(module.filename).href";
  return `'use strict'; const ${IMPORT_META} = { url: ${url}, filename: module.filename, dirname: module.path };`;
}

const renameImportMeta: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => {
  const ts = compiler();
  const visit = (node: TypeScript.Node): TypeScript.Node =>
    ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
      ? ts.factory.createIdentifier(IMPORT_META)
      : ts.visitEachChild(node, visit, context);
  return (tree) => (tree.text.includes('import.meta') ? ts.visitEachChild(tree, visit, context) : tree);
};
