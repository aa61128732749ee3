import { closeSync, openSync, writeSync } from 'node:fs';

const CITIES = ['Oslo', 'Lima', 'Pune', 'Perth', 'Accra, Osu'];

function record(id) {
  const [price, count] = [((id * 7919) % 100_000) / 100, id % 500];
  return { id, name: `customer ${(id * 31) % 99_991}`, city: CITIES[id % 5], price, count, day: `2031-05-1${id % 10}` };
}

const cell = (value) => (String(value).includes(',') ? `"${value}"` : value);

const FORMATS = {
  json: { head: '[', row: (id) => `${id ? ',' : ''}${JSON.stringify(record(id))}`, tail: ']' },
  jsonl: { head: '', row: (id) => `${JSON.stringify(record(id))}\n`, tail: '' },
  csv: { head: `${Object.keys(record(0))}\n`, row: (id) => `${Object.values(record(id)).map(cell)}\n`, tail: '' },
};

/** Writes a file of sales records of about this size. */
export function writeRecords(path, format, megabytes) {
  const { head, row, tail } = FORMATS[format];
  const file = openSync(path, 'w');
  for (let id = 0, size = writeSync(file, head); size < megabytes * 1e6; id += 1000) {
    size += writeSync(file, Array.from({ length: 1000 }, (_, offset) => row(id + offset)).join(''));
  }
  writeSync(file, tail);
  closeSync(file);
}
