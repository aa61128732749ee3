import type { Analysis, VariableFacts } from '../../protocol/analysis.js';
import { Refusal } from '../../protocol/steps.js';
import { patternIn, wildcardPattern } from '../../text/pattern.js';
import { isClass } from '../describe/classes.js';
import { typeOf } from '../describe/index.js';
import type { Variable } from '../evaluate/scope.js';
import { valueReading } from '../inspector/guard.js';
import { hasInspector } from '../inspector/session.js';
import type { Workspace } from '../workspace.js';
import { diff } from './diff.js';
import { find } from './find.js';
import { classNamed, instancesOf, prototypeFor, sortBySize } from './instances.js';
import { Reader } from './reader.js';
import { bytesIn, shapeOf } from './size.js';

function factsOf({ name, reading, isOuter = false }: Variable, reader: Reader): VariableFacts {
  if (reading.state !== 'value') return { name, isOuter };
  const { value } = reading;
  const type = isClass(value) ? 'class' : typeOf(value);
  return { name, isOuter, value: { shape: shapeOf(value, reader), bytes: bytesIn(value, reader), type } };
}

export function analysisOf(workspace: Workspace): Analysis {
  const newReader = (): Reader => new Reader(workspace.preferences);

  return {
    variables(text) {
      const pattern = /^(?!\/).*[*?]/.test(text) ? wildcardPattern(text, 'i') : patternIn(text);
      const reader = newReader();
      const folded = ({ name, isOuter }: Variable): string => `${isOuter ? 1 : 0}${name.toLowerCase()} ${name}`;
      const chosen = workspace.scope.variables().filter(({ name }) => pattern.test(name));
      return chosen.sort((a, b) => (folded(a) < folded(b) ? -1 : 1)).map((variable) => factsOf(variable, reader));
    },

    previewVariables(names, width) {
      const reader = newReader();
      const readings = new Map(workspace.scope.variables().map(({ name, reading }) => [name, reading]));
      return names.map((name) => reader.preview(readings.get(name) ?? { state: 'uninitialized' }, width));
    },

    find: (pattern, code, request) => find(pattern, code, request, workspace),
    diff: (code, request) => diff(code, request, workspace),

    *instances(subject, { most, width }) {
      const type = typeof subject === 'string' ? classNamed(subject) : workspace.valueOf(subject);
      const prototype = prototypeFor(type);
      if (!prototype) throw new Refusal(`:instances takes a class, as in :instances Map, not this ${typeOf(type)}.`);
      if (!hasInspector()) throw new Refusal(':instances needs the inspector, which this process does not have.');
      const value = instancesOf(prototype, workspace.topScope.context);
      if (!value) throw new Refusal("The instances cannot be listed without running the class's own code.");
      const reader = newReader();
      const sizes = yield* sortBySize(value, reader);
      const largest = sizes
        .slice(0, most)
        .map((bytes, index) => ({ bytes, preview: reader.preview(valueReading(value[index]), width) }));
      const instances = workspace.hold({ value, name: workspace.keepAsLast(value) });
      return {
        instances,
        count: value.length,
        type: typeOf(Object.create(prototype)),
        largest,
        measured: sizes.length,
      };
    },
  };
}
