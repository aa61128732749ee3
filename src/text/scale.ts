/** Round values, a step apart, that cover a range. */
interface Scale {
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
function scaleFor(min: number, max: number, mostSteps: number, leastStep = 0): Scale {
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
function labelsOf({ ticks, step }: Scale): string[] {
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  if (step >= 1e9) return ticks.map((tick) => (tick === 0 ? '0' : tick.toExponential()));
  return ticks.map((tick) => (decimals > 6 ? String(tick) : tick.toFixed(decimals)));
}

/** The ticks of an axis, with their labels. */
export interface Axis {
  ticks: number[];
  labels: string[];
}

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const CLOCK_STEPS = [
  ...[1, 10, 100, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 15, 30].map((count) => count * unit)),
  ...[1, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
];
const MONTH_STEPS = [
  1,
  2,
  3,
  6,
  ...[1, 10, 100, 1e3, 1e4, 1e5].flatMap((years) => [12 * years, 24 * years, 60 * years]),
];
const LATEST_TIME = 864e13;

/** A time in UTC, as far as it has anything to say: `2031-04-05` or `2031-04-05 09:30`. */
export function formatTime(time: number): string {
  const iso = new Date(Math.max(-LATEST_TIME, Math.min(LATEST_TIME, time))).toISOString();
  return iso.replace(/(((T00:00)?:00)?\.000)?Z/, '').replace('T', ' ');
}

function multiplesCovering(min: number, max: number, step: number): number[] {
  const first = Math.floor(min / step);
  return Array.from({ length: Math.max(1, Math.ceil(max / step) - first) + 1 }, (_, index) => (first + index) * step);
}

/** Months count from year 0. One beyond what a Date holds gives the nearest time that it does. */
function startOfMonth(month: number): number {
  const time = new Date(0).setUTCFullYear(0, month);
  return Number.isNaN(time) ? Math.sign(month) * LATEST_TIME : time;
}

function timeAxis(min: number, max: number, mostSteps: number): Axis {
  const fits = (low: number, high: number) => (step: number) =>
    Math.ceil(high / step) - Math.floor(low / step) <= mostSteps;
  const step =
    min === max ? DAY : CLOCK_STEPS.filter((each) => each >= DAY || max - min < 2 * DAY).find(fits(min, max));
  if (step) {
    const ticks = multiplesCovering(min, max, step);
    const isOneDay = step < DAY && Math.floor(min / DAY) === Math.floor(max / DAY);
    const end = step >= DAY ? -14 : step >= MINUTE ? -8 : step >= SECOND ? -5 : -1;
    const labels = ticks.map((tick) => new Date(tick).toISOString().slice(isOneDay ? -13 : 0, end));
    return { ticks, labels: labels.map((label) => label.replace('T', ' ')) };
  }
  const monthOf = (time: number): number => new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth();
  const [first, last] = [monthOf(min), monthOf(max - 1) + 1];
  const months = MONTH_STEPS.find(fits(first, last)) ?? last - first;
  const ticks = multiplesCovering(first, last, months).map((month) => startOfMonth(month));
  return { ticks, labels: ticks.map((tick) => formatTime(tick).slice(0, months < 12 ? -3 : -6)) };
}

/** An axis of at most `mostSteps` round steps that covers a range of numbers or of times. */
export function axisFor(range: { min: number; max: number; isDate?: boolean }, mostSteps: number, leastStep = 0): Axis {
  if (range.isDate) return timeAxis(range.min, range.max, mostSteps);
  const scale = scaleFor(range.min, range.max, mostSteps, leastStep);
  return { ticks: scale.ticks, labels: labelsOf(scale) };
}
