// What TypeScript's checker knows of a subject's values. It shares no code with objscope.
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../../scripts/root.mjs';

const OPTIONS = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  lib: ['lib.esnext.d.ts'],
  types: ['node'],
  typeRoots: [join(root, 'node_modules', '@types')],
};

function mentionsTypeParameter(checker, node) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol && symbol.flags & ts.SymbolFlags.TypeParameter) return true;
  return ts.forEachChild(node, (child) => mentionsTypeParameter(checker, child)) === true;
}

/** A type that depends on a type parameter can be written in more than one right way, so it is not compared. */
function parametersOf(checker, { declaration }) {
  const text = (node) =>
    ts.createPrinter({ removeComments: true }).printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return declaration.parameters
    .filter(({ name }) => name.getText() !== 'this')
    .map(({ name, type }) => ({
      name: text(name),
      type: type && !mentionsTypeParameter(checker, type) ? text(type) : undefined,
    }));
}

/** The public methods of a type, each with the parameters of every overload. */
function methodsOf(checker, type, place) {
  const methods = {};
  for (const symbol of checker.getApparentType(type).getProperties()) {
    const flags = symbol.valueDeclaration ? ts.getCombinedModifierFlags(symbol.valueDeclaration) : 0;
    if (flags & ts.ModifierFlags.NonPublicAccessibilityModifier || /^[_#]|^(constructor|default)$/.test(symbol.name))
      continue;
    const member = checker.getNonNullableType(checker.getTypeOfSymbolAtLocation(symbol, place));
    const signatures = [...member.getCallSignatures(), ...member.getConstructSignatures()].filter(
      (one) => one.declaration,
    );
    if (signatures.length > 0) methods[symbol.name] = signatures.map((one) => parametersOf(checker, one));
  }
  return methods;
}

/** For each of the subject's values, its methods by name. */
export function askChecker(folder, name, { imported, values }) {
  const file = join(folder, imported ? 'subject.mts' : 'subject.cts');
  const head = imported ? `import * as m from '${name}';` : `import m = require('${name}');`;
  const text = [head, ...values.map((value) => `(${value});`)].join('\n');
  const host = ts.createCompilerHost(OPTIONS, true);
  host.readFile = (path) => (join(path) === file ? text : ts.sys.readFile(path));
  const program = ts.createProgram([file], OPTIONS, host);
  const checker = program.getTypeChecker();
  const [, ...statements] = program.getSourceFile(file).statements;
  return statements.map(({ expression }) => methodsOf(checker, checker.getTypeAtLocation(expression), expression));
}
