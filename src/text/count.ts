/** `1234567` as `1,234,567`. Four digits stand without a comma. Intl would take 20 ms to load. */
export function formatCount(count: number): string {
  return count < 10_000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 entry`, `2 entries`. */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** `512 bytes`, `1.5 kB`, `120 MB`. */
export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? countOf(bytes, 'byte') : `${Number((bytes / 1000 ** power).toPrecision(3))} ${' kMG'[power]}B`;
}

/** A statistic to six significant digits, unless the user has set another number. Those before the point all stay. */
export function formatStatistic(value: number, digits = 6): string {
  const wholeDigits = Math.abs(value) < 1e15 ? String(Math.trunc(Math.abs(value))).length : 0;
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(Math.max(digits, wholeDigits))));
}
