import type TypeScript from 'typescript';
import { Refusal } from '../../protocol/steps.js';

let loaded: typeof TypeScript | undefined;
let isForbidden = false;

/** Keeps the compiler's memory out of someone's running program, until the result is called. */
export function forbidCompiler(): () => void {
  isForbidden = true;
  return () => {
    isForbidden = false;
  };
}

/** The TypeScript compiler. Loading it takes a third of a second, so ask only once there is TypeScript to compile. */
export function compiler(): typeof TypeScript {
  if (isForbidden && !loaded) throw new Refusal('TypeScript is not compiled inside an attached program.');
  loaded ??= require('typescript') as typeof TypeScript;
  return loaded;
}

/** The compiler if it is loaded already, for work that is not worth loading it. */
export function loadedCompiler(): typeof TypeScript | undefined {
  return loaded;
}

/** Options for every compilation. ES2022 is the newest target that turns decorators and `using` into plain code. */
export function baseOptions(): TypeScript.CompilerOptions {
  return { target: compiler().ScriptTarget.ES2022, sourceMap: true, inlineSources: true, noLib: true };
}

/** The first syntax error of a compilation. Complaints about options belong to no file and are left out. */
export function firstSyntaxError(output: TypeScript.TranspileOutput): TypeScript.DiagnosticWithLocation | undefined {
  return (output.diagnostics ?? [])
    .filter((diagnostic): diagnostic is TypeScript.DiagnosticWithLocation => diagnostic.file !== undefined)
    .sort((a, b) => a.start - b.start)[0];
}

export function messageOf(diagnostic: TypeScript.Diagnostic): string {
  return compiler().flattenDiagnosticMessageText(diagnostic.messageText, ' ');
}

/** The compiled code, without the comment that points to a map file which is never written. */
export function codeOf(output: TypeScript.TranspileOutput): string {
  return output.outputText.slice(0, output.outputText.lastIndexOf('//# sourceMappingURL='));
}

export interface RawSourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export function mapOf(output: TypeScript.TranspileOutput, name: string, source: string): RawSourceMap {
  const { names, mappings } = JSON.parse(output.sourceMapText ?? '') as RawSourceMap;
  return { version: 3, sources: [name], sourcesContent: [source], names, mappings };
}

export function findNode(node: TypeScript.Node, test: (node: TypeScript.Node) => boolean): TypeScript.Node | undefined {
  return test(node) ? node : node.forEachChild((child) => findNode(child, test));
}
