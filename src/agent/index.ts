// The entry of the agent's bundle: all that whoever starts an agent in this process may use.

export { addViewer, describe, members } from './describe/index.js';
export { failure, untilCalled } from './evaluate/run.js';
export { createScope, type Outcome, type Scope } from './evaluate/scope.js';
export { takeStandardInput } from './files/bytes.js';
export { type BreakpointStop, breakpointStop } from './frames/breakpoint.js';
export { isLastResult, provideLastResults, provideModules, provideReplDefaults } from './globals.js';
export { addSigintSource, runStoppable, watchForStalls } from './inspector/interrupts.js';
export { isObject, prototypesOf } from './inspector/reflect.js';
export { callSites } from './inspector/scripts.js';
export { hasInspector } from './inspector/session.js';
export { enableTypeScriptRequire, prepareEntry } from './loader/require.js';
export { answerQuestion, takeQuestions } from './questions.js';
export { serve } from './serve.js';
export { debugThread } from './stops/index.js';
export { Workspace } from './workspace.js';
