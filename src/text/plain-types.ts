import type TypeScript from 'typescript';
import type { DeclaredSignature, PlainTypes } from '../protocol/declarations.js';

// `pipe<T extends Stream>(to: T): T` reads better as `pipe(to: Stream): Stream`.

type Compiler = typeof TypeScript;

/** A longer type would be cut short in any row. */
const LONGEST_PLAIN_TYPE = 160;
/** A string, which is passed over, or a name that is no key and no member of a namespace. */
const NAME = /'[^']*'|"[^"]*"|(?<![\w$]|[\w$]\.)[A-Za-z_$][\w$]*(?![\w$]|\??:)/g;
/** Several type arguments that are only passed on, as in `Server<Request, Reply, Logger>`, say nothing. */
const ARGUMENT_LIST = /(?<!\b(?:Record|Map|Omit|Pick))<[\w$]+(?:, [\w$]+)+>/g;
/** What makes a type hard to read: a condition, a mapping, an index or a template. */
const COMPUTATION = /\b(?:extends|keyof|infer|in) |[\w$>\]]\[[^\]]|`/;

/** The checker's word on the type of a parameter, or of the result at index -1. Undefined leaves the type as it is. */
type Evaluate = (index: number) => string | null | undefined;

function typeParametersAround(
  ts: Compiler,
  nodes: TypeScript.Node[],
): Map<string, TypeScript.TypeParameterDeclaration> {
  const scope = new Map<string, TypeScript.TypeParameterDeclaration>();
  for (const node of nodes) {
    ts.findAncestor(node, (ancestor) => {
      const { typeParameters = [] } = ancestor as TypeScript.ClassDeclaration;
      for (const one of typeParameters) if (!scope.has(one.name.text)) scope.set(one.name.text, one);
      return false;
    });
  }
  return scope;
}

function classText(ts: Compiler, { parent }: TypeScript.TypeParameterDeclaration): string | undefined {
  if (!ts.isClassLike(parent) && !ts.isInterfaceDeclaration(parent)) return undefined;
  return `${parent.name?.text ?? 'class'}<${parent.typeParameters?.map(({ name }) => name.text).join(', ')}>`;
}

/** `nodes` are the signature's declaration, and the member that has it for its type. Undefined when nothing would change. */
export function plainTypesOf(
  ts: Compiler,
  signature: DeclaredSignature,
  nodes: TypeScript.Node[],
  evaluate?: Evaluate,
): PlainTypes | undefined {
  const scope = typeParametersAround(ts, nodes);
  const namesIn = (text: string): string[] => (text.match(NAME) ?? []).filter((name) => scope.has(name));
  const isBounded = (name: string): boolean => Boolean(scope.get(name)?.constraint ?? scope.get(name)?.default);
  const substitute = (text: string, within: string[]): string =>
    text.replace(NAME, (name, at: number) => {
      const { constraint, default: initial } = scope.get(name) ?? {};
      const bound = (constraint ?? initial)
        ?.getText()
        .replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '')
        .replace(/\s+/g, ' ');
      if (!bound) return name;
      const plain = within.includes(name) ? 'any' : substitute(bound.replace(/^\| /, ''), [...within, name]);
      return text[at + name.length] === '[' && plain.includes(' ') ? `(${plain})` : plain;
    });
  const simplify = (text: string | undefined, index: number): string | null => {
    if (!text || namesIn(text).length === 0) return text ?? null;
    const evaluated = evaluate?.(index);
    if (evaluated !== undefined) return evaluated;
    const plain = substitute(
      text.replace(ARGUMENT_LIST, (list) => (list.slice(1, -1).split(', ').every(isBounded) ? '' : list)),
      [],
    ).replace(/ \| never\b(?!\[)/g, '');
    return plain.length > LONGEST_PLAIN_TYPE || (plain !== text && COMPUTATION.test(plain)) ? null : plain;
  };
  const params = signature.params.map(({ type }, index) => simplify(type, index));
  const returns = simplify(signature.returns, -1);
  const left = namesIn([...params, returns].join(' '));
  const kept = [...scope.values()].filter(({ name }) => left.includes(name.text));
  const generic = signature.isConstructor ? undefined : kept.map((one) => classText(ts, one)).find(Boolean);
  const own = kept.filter((one) => !generic || !classText(ts, one)).map(({ name }) => name.text);
  const typeParameters = own.length > 0 ? `<${own.join(', ')}>` : undefined;
  const isSame =
    signature.params.every(({ type = null }, index) => type === params[index]) &&
    returns === (signature.returns ?? null);
  if (isSame && !generic && typeParameters === signature.typeParameters) return undefined;
  return { typeParameters, generic, params, returns };
}
