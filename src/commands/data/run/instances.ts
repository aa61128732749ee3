import { typeOf } from '../../../describe/index.js';
import { hasInspector } from '../../../engine/session.js';
import { countOf } from '../../../text/count.js';
import { span } from '../../../text/row.js';
import { instancesOf, prototypeFor } from '../../../workspace/instances.js';
import { type Call, CommandError } from '../../command.js';
import { keepAsLast } from '../../last.js';
import { showBrief } from '../../show.js';

export async function showInstances(call: Call): Promise<void> {
  const { session } = call;
  const { value } = await call.subject();
  const prototype = prototypeFor(value);
  if (!prototype) throw new CommandError(`:instances takes a class, as in :instances Map, not this ${typeOf(value)}.`);
  if (!hasInspector()) throw new CommandError(':instances needs the inspector, which this process does not have.');
  const instances = instancesOf(prototype, session.topScope.context);
  if (!instances) throw new CommandError("The instances cannot be listed without running the class's own code.");
  const name = keepAsLast(session, instances);
  if (instances.length > 0) await showBrief(session, { value: instances, name });
  const count = instances.length > 0 ? countOf(instances.length, 'live instance') : 'No live instances';
  const where = instances.length > 0 && name ? ', now in _' : '';
  session.terminal.write([[span(`${count} of ${typeOf(Object.create(prototype))}${where}`, 'dim')]]);
}
