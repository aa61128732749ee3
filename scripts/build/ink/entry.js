// The parts of ink that objscope uses. Its own entry would bring in the code that takes over the terminal.
export { Fragment, jsx, jsxs } from 'react/jsx-runtime';
export { default as Box } from '../../../node_modules/ink/build/components/Box.js';
export { default as Text } from '../../../node_modules/ink/build/components/Text.js';
export { default as renderToString } from '../../../node_modules/ink/build/render-to-string.js';
export { ready } from './yoga.js';
