// The entry of the bundles that run in objscope's realm. The bundler runs a module when it is first required, so the
// prompt does not pay for the library, nor the library for the prompt.

export function cli(): typeof import('./cli.js') {
  return require('./cli.js');
}

export function library(): typeof import('./library.js') {
  return require('./library.js');
}
