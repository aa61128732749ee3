import { page } from '../../../explorer/pager.js';
import { noteRows } from '../../../panel/layout.js';
import { separated } from '../../../text/blocks.js';
import type { Row } from '../../../text/row.js';
import type { Call } from '../../command.js';
import { type Topic, topicRows } from './doc-page.js';
import { withDeclarations } from './loaded.js';
import { loadModule, manifestOf, moduleListRows } from './modules.js';
import { labelOf, parseWhole, targetOf } from './target.js';

/** A string names a module, and so does a bare word that is a package and no variable. */
function moduleNamed({ text, session }: Call): string | undefined {
  const node = parseWhole(text);
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (/^node:[\w/]+$/.test(text)) return text;
  const isFree = /^[@\w][\w/-]*$/.test(text) && !session.scope.names().includes(text);
  return isFree && manifestOf(text) ? text : undefined;
}

async function topicOf(call: Call): Promise<Topic> {
  const module = moduleNamed(call);
  if (module !== undefined) return { ...(await loadModule(module)), name: module, label: module, module };
  const target = await targetOf(call);
  return { ...target, label: labelOf(call, target) };
}

async function docPage(call: Call, width: number): Promise<Row[]> {
  const topic = await topicOf(call);
  return withDeclarations(call.signal, (reader) => {
    const rows = topicRows(topic, reader, width);
    return separated([rows, noteRows(reader.notes, width)]);
  });
}

export async function showDoc(call: Call): Promise<void> {
  const { terminal, scope } = call.session;
  const listsModules = call.text === 'modules' && !scope.names().includes('modules');
  await page(terminal, listsModules ? moduleListRows(terminal.columns) : await docPage(call, terminal.columns));
}
