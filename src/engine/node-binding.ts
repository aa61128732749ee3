// `process.binding` is deprecated and may go, so whoever uses it also has a slower way that does not.

const { binding } = process as unknown as { binding?(name: string): unknown };

/** One of Node's native modules, or undefined where it cannot be had in silence. */
export function nodeBinding<Binding>(name: 'natives' | 'inspector'): Binding | undefined {
  try {
    // Under --pending-deprecation it is wrapped in a function that warns.
    return binding?.name === 'binding' ? (binding(name) as Binding) : undefined;
  } catch {
    // The permission model denies it.
    return undefined;
  }
}
