import type { Analysis, VariableFacts } from '../../protocol/analysis.js';
import { patternIn, wildcardPattern } from '../../text/pattern.js';
import { isClass } from '../describe/chain.js';
import { typeOf } from '../describe/index.js';
import type { Variable } from '../evaluate/scope.js';
import type { Workspace } from '../workspace.js';
import { diff } from './diff.js';
import { find } from './find.js';
import { instances } from './instances.js';
import { Reader } from './reader.js';
import { bytesIn, shapeOf } from './size.js';

function factsOf({ name, reading, isOuter = false }: Variable, reader: Reader): VariableFacts {
  if (reading.state !== 'value') return { name, isOuter };
  const { value } = reading;
  const type = isClass(value) ? 'class' : typeOf(value);
  return { name, isOuter, value: { shape: shapeOf(value, reader), bytes: bytesIn(value, reader), type } };
}

export function analysisOf(workspace: Workspace): Analysis {
  return {
    variables(text) {
      const pattern = /^(?!\/).*[*?]/.test(text) ? wildcardPattern(text, 'i') : patternIn(text);
      const reader = new Reader(workspace.preferences);
      const folded = ({ name, isOuter }: Variable): string => `${isOuter ? 1 : 0}${name.toLowerCase()} ${name}`;
      const chosen = workspace.scope.variables().filter(({ name }) => pattern.test(name));
      return chosen.sort((a, b) => (folded(a) < folded(b) ? -1 : 1)).map((variable) => factsOf(variable, reader));
    },

    previewVariables(names, width) {
      const reader = new Reader(workspace.preferences);
      const readings = new Map(workspace.scope.variables().map(({ name, reading }) => [name, reading]));
      return names.map((name) => reader.preview(readings.get(name) ?? { state: 'uninitialized' }, width));
    },

    find: (pattern, code, request) => find(pattern, code, request, workspace),
    diff: (code, request) => diff(code, request, workspace),

    instances: (subject, room) => instances(subject, room, workspace),
  };
}
