export { describe as report } from '../../src/library.js';

export const named = (members, name) => members.find((member) => member.name === name);
export const names = (members) => members.map(({ name }) => name);
export const previews = (members) => Object.fromEntries(members.map(({ name, preview }) => [name, preview]));

/** Evaluates source as written, which the test runner's own transform would otherwise rewrite. */
export const make = (source, ...args) => new Function('arg', source)(...args);
