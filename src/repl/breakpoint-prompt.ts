import type { Frame } from '../debug/frames.js';
import { showFrame, showHint } from '../debug/show-frames.js';
import { scopeAt } from '../debug/stop.js';
import { createScope } from '../evaluate/index.js';
import { host } from '../host.js';
import { countOf } from '../text/count.js';
import { span } from '../text/row.js';
import { openNestedPrompt } from './nested-prompt.js';

/** The prompt of one breakpoint. `waiting` is the number of others behind it. */
export function promptAt(frames: Frame[], waiting: number): Promise<void> {
  let provided = new Set<string>();
  const topScope = createScope({ isOwnName: (name) => provided.has(name) });
  const place = { stop: { frames, top: topScope }, index: 0 };
  return openNestedPrompt({
    scope: scopeAt(place),
    topScope,
    onOpen({ terminal }) {
      provided = new Set(Object.getOwnPropertyNames(host));
      const others = waiting > 0 ? ` · ${countOf(waiting, 'more is', 'more are')} waiting` : '';
      terminal.write([[span('Stopped at a breakpoint', 'warning'), span(others, 'dim')]]);
      showFrame(terminal, place);
      showHint(terminal, ':frames :up :down move · :whos lists variables · :continue or Ctrl-D resumes');
    },
  });
}
