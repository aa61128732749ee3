import type TypeScript from 'typescript';
import { compiler } from './compiler.js';
import { readSource } from './format.js';
import { locate } from './graph.js';
import { isTypeScript } from './paths.js';

// `export { Options } from './x'` is valid TypeScript for a type, and fails to link as JavaScript. A file compiled on
// its own cannot tell, so the files that it names are looked at.

type Meaning = 'value' | 'type' | undefined;

class Meanings {
  readonly #trees = new Map<string, TypeScript.SourceFile>();
  readonly #answers = new Map<string, Meaning>();

  /** What one item of an export list stands for. */
  ofSpecifier(item: TypeScript.ExportSpecifier, file: string): Meaning {
    const ts = compiler();
    const { moduleSpecifier, isTypeOnly } = item.parent.parent;
    const name = (item.propertyName ?? item.name).text;
    if (isTypeOnly || item.isTypeOnly) return 'type';
    if (moduleSpecifier) return this.#exported(name, moduleSpecifier, file);
    const { statements } = item.getSourceFile();
    const imported = statements
      .filter(ts.isImportDeclaration)
      .map(({ importClause }) => importClause?.namedBindings)
      .flatMap((bindings) => (bindings && ts.isNamedImports(bindings) ? bindings.elements : []))
      .find((one) => one.name.text === name);
    return imported ? this.ofImport(imported, file) : declaredMeaning(statements, name);
  }

  ofImport(item: TypeScript.ImportSpecifier, file: string): Meaning {
    const name = (item.propertyName ?? item.name).text;
    const { moduleSpecifier } = item.parent.parent.parent;
    return compiler().isTypeOnlyImportDeclaration(item) ? 'type' : this.#exported(name, moduleSpecifier, file);
  }

  #exported(name: string, specifier: TypeScript.Expression, parent: string): Meaning {
    const ts = compiler();
    const file = ts.isStringLiteral(specifier) ? locate(specifier.text, parent) : undefined;
    const question = `${name} ${file}`;
    if (!file || !isTypeScript(file) || this.#answers.has(question)) return this.#answers.get(question);
    this.#answers.set(question, undefined);
    const tree = this.#trees.get(file) ?? ts.createSourceFile(file, readSource(file), ts.ScriptTarget.Latest, true);
    this.#trees.set(file, tree);
    const isExported = (node: TypeScript.Statement): boolean =>
      ts.canHaveModifiers(node) && ts.getModifiers(node)?.[0]?.kind === ts.SyntaxKind.ExportKeyword;
    const meanings = tree.statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause, moduleSpecifier, isTypeOnly }) => {
        if (exportClause) {
          const items = ts.isNamedExports(exportClause) ? exportClause.elements : [];
          return items.filter((item) => item.name.text === name).map((item) => this.ofSpecifier(item, file));
        }
        const meaning = moduleSpecifier && this.#exported(name, moduleSpecifier, file);
        return meaning && isTypeOnly ? 'type' : meaning;
      });
    const answer = strongest([declaredMeaning(tree.statements.filter(isExported), name), ...meanings]);
    this.#answers.set(question, answer);
    return answer;
  }
}

function strongest(meanings: Meaning[]): Meaning {
  return meanings.includes('value') ? 'value' : meanings.find(Boolean);
}

function declaredMeaning(statements: readonly TypeScript.Statement[], name: string): Meaning {
  const ts = compiler();
  const declarations = statements.flatMap((statement): readonly TypeScript.NamedDeclaration[] =>
    ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement as TypeScript.DeclarationStatement],
  );
  return strongest(
    declarations
      .filter((node) => node.name && ts.isIdentifier(node.name) && node.name.text === name)
      .map((node) => (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) ? 'type' : 'value')),
  );
}

/** Removes from a file's export lists the names that are known to be only types. */
export function dropTypeExports(file: string): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const ts = compiler();
  const meanings = new Meanings();
  const isType = (item: TypeScript.ExportSpecifier): boolean =>
    meanings.ofSpecifier(ts.getOriginalNode(item, ts.isExportSpecifier), file) === 'type';
  return (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node | undefined => {
      if (ts.isExportSpecifier(node)) return isType(node) ? undefined : node;
      if (ts.isImportSpecifier(node))
        return meanings.ofImport(ts.getOriginalNode(node, ts.isImportSpecifier), file) === 'type' ? undefined : node;
      const holdsNames = [
        ts.isExportDeclaration,
        ts.isNamedExports,
        ts.isImportDeclaration,
        ts.isImportClause,
        ts.isNamedImports,
      ];
      return holdsNames.some((is) => is(node)) ? ts.visitEachChild(node, visit, context) : node;
    };
    // The compiler has already removed the imports that are used only as types.
    return (tree) => (/\bexport\s*\{/.test(tree.text) ? ts.visitEachChild(tree, visit, context) : tree);
  };
}
