// The entry of the bundle that holds all but the agent and ink. The bundler runs a module when it is first required, so the
// prompt does not pay for the library, nor the library for the prompt.

export function cli(): typeof import('./cli.js') {
  return require('./cli.js');
}

export function library(): typeof import('./library.js') {
  return require('./library.js');
}
