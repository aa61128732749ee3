/** The sample below which `share` (0 to 1) of the samples lie. */
export function percentile(samples, share) {
  return samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(samples.length * share))];
}

export function median(samples) {
  return percentile(samples, 0.5);
}

/** Calls `measure` so many times, one after the other, and collects what it resolves to. */
export async function repeat(times, measure) {
  const samples = [];
  for (let round = 0; round < times; round++) samples.push(await measure(round));
  return samples;
}

/**
 * The medians of `[ours, baseline]` pairs. The ratio is taken within each pair, since one median may fall in a busy
 * spell of the machine and the other outside it.
 */
export function comparePairs(pairs) {
  return {
    ours: median(pairs.map(([ours]) => ours)),
    baseline: median(pairs.map(([, baseline]) => baseline)),
    ratio: median(pairs.map(([ours, baseline]) => ours / baseline)),
  };
}

/** Compares two measurements, taken in turns so that a busy spell slows both. */
export async function sideBySide(times, measureOurs, measureBaseline) {
  return comparePairs(await repeat(times, async () => [await measureOurs(), await measureBaseline()]));
}
