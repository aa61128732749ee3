import { useApp, useInput } from 'ink';
import { type ReactNode, useEffect, useReducer, useState } from 'react';
import type { RemoteAgent } from '../../protocol/agent.js';
import type { Root } from '../../protocol/pages.js';
import { TerminalContext } from '../panel/frame.js';
import { type FullScreen, takeOver } from '../terminal/full-screen.js';
import { keyName } from '../terminal/keys.js';
import type { Terminal } from '../terminal/terminal.js';
import { perform } from './effects.js';
import { textWidth } from './geometry.js';
import { RUNNING } from './keymap.js';
import { type Action, reduce } from './reducer.js';
import { pageOf, type State, WATCH_MS } from './state.js';
import { type Contents, loadContents, Window } from './window.js';

interface Model {
  state: State;
  /** What is on the screen. It lags behind the state while keys are waiting. */
  contents?: Contents;
}

function update(model: Model, action: Action | { type: 'loaded'; contents: Contents }): Model {
  if (action.type === 'loaded') return { state: action.contents.state, contents: action.contents };
  return { ...model, state: reduce(model.state, action) };
}

interface ExplorerProps {
  agent: RemoteAgent;
  screen: FullScreen;
  first: State;
}

/** Goes round: a key, its effect, the contents of the window, and then the next key. */
function Explorer({ agent, screen, first }: ExplorerProps): ReactNode {
  const { exit } = useApp();
  const [model, dispatch] = useReducer(update, { state: first });
  const [progress, onProgress] = useState<string>();
  useInput((input, key) => dispatch({ type: 'key', key: keyName(input, key) }));

  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new model is a reason to go on
  useEffect(() => {
    const { state, contents } = model;
    const { effect } = state;
    // A getter may loop, so `Running` is drawn before it starts.
    const wantsDrawing = effect ? state.message?.text === RUNNING : !screen.hasKeys;
    if (state.isDone) exit();
    else if (wantsDrawing && contents?.state !== state) {
      loadContents(state, agent.pages).then((loaded) => dispatch({ type: 'loaded', contents: loaded }), exit);
    } else if (effect) {
      perform(state, effect, { agent, screen, onProgress }).then(
        (next) => dispatch({ type: 'performed', state: next }),
        exit,
      );
    } else {
      screen.requestKey(() => dispatch({ type: 'woken', size: screen.terminal.size }));
      const pause = state.page.outline.progress === undefined ? state.watchMs : 0;
      const timer = pause === undefined ? undefined : setTimeout(() => screen.hasKeys || screen.wake(), pause);
      return () => clearTimeout(timer);
    }
    return undefined;
  }, [model]);

  // The status tells when declarations start to load, and the items change when they arrive.
  const isLoadingTypes = model.contents?.isLoadingTypes;
  useEffect(() => {
    if (!isLoadingTypes) return undefined;
    const unmounted = new AbortController();
    const { awaitTypes } = agent.watched(unmounted).pages;
    screen.wake();
    awaitTypes().then(
      () => screen.wake(),
      () => {},
    );
    return () => unmounted.abort();
  }, [isLoadingTypes, agent, screen]);

  return model.contents && <Window contents={model.contents} progress={progress} />;
}

export async function runExplorer(screen: FullScreen, agent: RemoteAgent, root: Root, all: boolean): Promise<void> {
  const { size } = screen.terminal;
  const outline = await agent.pages.start(root, { all, filter: '', forcesTable: false, width: textWidth(size) });
  const watchMs = root !== 'variables' && root.followed !== undefined ? WATCH_MS : undefined;
  const first: State = { size, page: pageOf(outline, all), trail: [], scroll: 0, watchMs, isDone: false };
  await screen
    .mount(
      <TerminalContext value={screen.terminal}>
        <Explorer screen={screen} agent={agent} first={first} />
      </TerminalContext>,
    )
    .finally(agent.pages.end);
}

/** Shows the explorer until the user quits, once `loadInk` has succeeded. `all` starts it with nothing folded. */
export function openExplorer(terminal: Terminal, agent: RemoteAgent, root: Root, all: boolean): Promise<void> {
  return takeOver(terminal, (screen) => runExplorer(screen, agent, root, all));
}
