/** Round values, a step apart, that cover a range. */
export interface Scale {
  /** At least two, rising. */
  ticks: number[];
  step: number;
}

/** The smallest of 1, 2 and 5 times a power of ten that is at least `rough`. */
export function roundStep(rough: number): number {
  const exponent = Math.floor(Math.log10(rough));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((step) => step >= rough) ?? rough;
}

/** Drops the noise that floating point adds to a multiple of the step. */
function multipleOf(step: number, count: number): number {
  return Number(`${count * Number(step.toExponential().slice(0, 1))}e${step.toExponential().split('e')[1]}`) + 0;
}

/** A scale of at most `mostSteps` steps. */
export function scaleFor(min: number, max: number, mostSteps: number, leastStep = 0): Scale {
  if (min === max) {
    const margin = Math.abs(min) / 2 || 1;
    return scaleFor(Math.max(-Number.MAX_VALUE, min - margin), Math.min(Number.MAX_VALUE, max + margin), mostSteps);
  }
  let step = roundStep(Math.max(leastStep, max / mostSteps - min / mostSteps));
  for (let tries = 0; tries < 4; tries++, step = roundStep(step * 1.5)) {
    const [first, last] = [Math.floor(min / step), Math.ceil(max / step)];
    if (!(last > first && last - first <= mostSteps)) continue;
    const ticks = Array.from({ length: last - first + 1 }, (_, index) => multipleOf(step, first + index));
    if (ticks.every(Number.isFinite) && new Set(ticks).size === ticks.length) return { ticks, step };
  }
  // At the ends of what a double holds there may be no round values.
  return { ticks: [min, max], step: max - min };
}

/** Where a value stands between two others, from 0 to 1. Halving keeps the widest range finite. */
export function shareOf(value: number, low: number, high: number): number {
  const share = Number.isFinite(high - low)
    ? (value - low) / (high - low)
    : (value / 2 - low / 2) / (high / 2 - low / 2);
  return Math.min(1, Math.max(0, share || 0));
}

/** The ticks as text, all with the same number of decimals. */
export function labelsOf({ ticks, step }: Scale): string[] {
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  if (step >= 1e9) return ticks.map((tick) => (tick === 0 ? '0' : tick.toExponential()));
  return ticks.map((tick) => (decimals > 6 ? String(tick) : tick.toFixed(decimals)));
}

/** A statistic to six digits. Whole numbers keep all of theirs. */
export function formatNumber(value: number): string {
  if (Math.abs(value) >= 1e6 && Math.abs(value) < 1e15) return String(Number(value.toFixed(1)));
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(6)));
}
