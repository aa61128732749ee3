import { types } from 'node:util';
import { generatorParts } from '../../engine/functions.js';
import { isCallable } from '../../engine/reflect.js';
import type { ScriptPosition } from '../../engine/scripts.js';
import { host } from '../../host.js';
import { linesOfFile, originalLocation } from '../../signatures/index.js';
import { formatLocation } from '../../text/path.js';
import { nameOfFunction } from '../chain.js';
import { factSlot, valueSlot } from '../slots.js';
import { cutText } from './primitive.js';
import { variableSlots } from './scopes.js';
import type { Viewer } from './viewer.js';

function whereSuspended({ script, line, column }: ScriptPosition): string {
  const location = originalLocation(script.url, line + 1, column + 1);
  const code = linesOfFile(location.file)?.[location.line - 1]?.trim();
  return `${formatLocation(location)}${code ? `  ${cutText(code, 100)}` : ''}`;
}

export const generatorViewer: Viewer = {
  kind: 'generator',
  matches: types.isGeneratorObject,
  preview(generator, { type, isDeep, look }) {
    const parts = isDeep ? undefined : look.whileTimeLasts(() => generatorParts(generator));
    if (!parts) return `${type} {…}`;
    return `${type} { <${parts.state}>${isCallable(parts.fn) ? ` ${nameOfFunction(parts.fn)}` : ''} }`;
  },
  open: (generator, look) => ({
    internals() {
      const parts = generatorParts(generator);
      if (!parts) look.note('its state cannot be read');
      if (!parts) return [];
      const { state, fn, receiver, position, scopes } = parts;
      return [
        factSlot(look, '[[State]]', state),
        valueSlot(look, '[[Function]]', fn),
        ...(receiver === undefined || receiver === host ? [] : [valueSlot(look, '[[This]]', receiver)]),
        ...(position && state === 'suspended' ? [factSlot(look, '[[At]]', whereSuspended(position))] : []),
        ...variableSlots(scopes, isCallable(fn) ? fn : undefined, look),
      ];
    },
  }),
};
