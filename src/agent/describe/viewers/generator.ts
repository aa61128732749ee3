import { types } from 'node:util';
import { host } from '../../../host.js';
import { formatLocation } from '../../../text/path.js';
import { generatorParts } from '../../inspector/functions.js';
import { isCallable } from '../../inspector/reflect.js';
import type { ScriptPosition } from '../../inspector/scripts.js';
import { linesOfFile, originalLocation } from '../../signatures/index.js';
import { nameOfFunction } from '../chain.js';
import { factSlot, valueSlot } from '../slots.js';
import { variableSlots } from './function.js';
import { cutText } from './primitive.js';
import type { Viewer } from './viewer.js';

function whereSuspended({ script, line, column }: ScriptPosition): string {
  const location = originalLocation(script.url, line + 1, column + 1);
  const code = linesOfFile(location.file)?.[location.line - 1]?.trim();
  return `${formatLocation(location)}${code ? `  ${cutText(code, 100)}` : ''}`;
}

export const generatorViewer: Viewer = {
  kind: 'generator',
  matches: types.isGeneratorObject,
  preview(generator, { type, isDeep, inspection }) {
    const parts = isDeep ? undefined : inspection.whileTimeLasts(() => generatorParts(generator));
    if (!parts) return `${type} {…}`;
    return `${type} { <${parts.state}>${isCallable(parts.fn) ? ` ${nameOfFunction(parts.fn)}` : ''} }`;
  },
  open: (generator, inspection) => ({
    isData: true,
    internals() {
      const parts = generatorParts(generator);
      if (!parts) inspection.note('its state cannot be read');
      if (!parts) return [];
      const { state, fn, receiver, position, scopes } = parts;
      return [
        factSlot(inspection, '[[State]]', state),
        valueSlot(inspection, '[[Function]]', fn),
        ...(receiver === undefined || receiver === host ? [] : [valueSlot(inspection, '[[This]]', receiver)]),
        ...(position && state === 'suspended' ? [factSlot(inspection, '[[At]]', whereSuspended(position))] : []),
        ...variableSlots(scopes, isCallable(fn) ? fn : undefined, inspection),
      ];
    },
  }),
};
