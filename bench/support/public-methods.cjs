// Lists the methods that the signature benchmark counts. A public method is any function under a string key that
// does not begin with `_`, whether or not anything documents it.
const { builtinModules } = require('node:module');

const isObject = (value) => Object(value) === value;
const isPublic = (key) => !key.startsWith('_') && key !== 'constructor';

function read(holder, key) {
  try {
    return holder[key];
  } catch {
    return undefined;
  }
}

/** The public methods that `holder` has as its own. */
function ownMethods(holder, path, receiver = holder) {
  return Object.getOwnPropertyNames(holder)
    .filter(isPublic)
    .map((key) => ({
      path: `${path}.${key}`,
      key,
      holder,
      receiver,
      fn: Object.getOwnPropertyDescriptor(holder, key).value,
    }))
    .filter(({ key, fn }) => typeof fn === 'function' && key !== 'prototype');
}

/** Those of every global and every public module, with their namespaces, statics and prototypes. */
function builtInMethods() {
  const modules = builtinModules.filter((name) => !name.startsWith('_') && name !== 'sys');
  const queue = [[globalThis, 'globalThis', 0], ...modules.map((name) => [require(name), name, 0])];
  const seen = new Set([require.cache, require.main]);
  const methods = [];
  for (const [holder, path, depth, receiver = holder] of queue) {
    if (!isObject(holder) || seen.has(holder) || Array.isArray(holder)) continue;
    seen.add(holder);
    const isPrototype = Object.hasOwn(holder, 'constructor');
    for (const key of depth < 3 && !isPrototype ? Object.getOwnPropertyNames(holder).filter(isPublic) : []) {
      queue.push([read(holder, key), `${path}.${key}`, key === 'prototype' ? depth : depth + 1]);
    }
    queue.push([Object.getPrototypeOf(holder), `${path}.__proto__`, depth, receiver]);
    methods.push(...ownMethods(holder, path, receiver));
  }
  return methods;
}

/** The public methods that can be called on a value, getters that give one included. Object's and Function's are not. */
function methodsOf(value) {
  const keys = new Set();
  const common = [null, Object.prototype, Function.prototype];
  for (let holder = value; !common.includes(holder); holder = Object.getPrototypeOf(holder)) {
    for (const key of Object.getOwnPropertyNames(holder)) keys.add(key);
  }
  return [...keys].filter((key) => isPublic(key) && typeof read(value, key) === 'function');
}

module.exports = { builtInMethods, methodsOf };
