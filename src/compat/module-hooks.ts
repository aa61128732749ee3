import Module from 'node:module';

// With a hook from `module.registerHooks`, early versions of it give an imported CommonJS file a stand-in `require`,
// under which express fails with ERR_VM_MODULE_LINK_FAILURE: https://github.com/nodejs/node/issues/59666
// A hook cannot always be removed again, so the probe is the version number.

/** For each line of Node that had the fault, the minor and patch version that is free of it. */
const FIXED_IN: Record<number, [number, number]> = { 22: [22, 3], 23: [Infinity, 0], 24: [11, 1], 25: [1, 0] };

/** Whether module hooks can run in this thread. If not, they need the loader thread of `module.register`. */
export function hooksRunInThread(): boolean {
  const [major = 0, minor = 0, patch = 0] = Array.from(process.versions.node.matchAll(/\d+/g), Number);
  const [fixedMinor, fixedPatch] = FIXED_IN[major] ?? [0, 0];
  return typeof Module.registerHooks === 'function' && (minor - fixedMinor || patch - fixedPatch) >= 0;
}
