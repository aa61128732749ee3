import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import { Socket } from 'node:net';
import os from 'node:os';
import { runInThisContext } from 'node:vm';
import { expect, test } from 'vitest';
import { isNodesOwn } from '../../src/describe/getters.js';
import { functionPosition, isWrittenInNode, provenPosition } from '../../src/engine/functions.js';
import { Neighbours } from '../../src/signatures/neighbours.js';

const typed = (source) => runInThisContext(`\n   (${source})`, { filename: 'shapes.js' });
const placeOf = (position) => position && [position.script.url, position.line, position.column];

function locateAll(holder, how = 'locate') {
  const neighbours = new Neighbours();
  return Reflect.ownKeys(holder).flatMap((key) => {
    const fn = Object.getOwnPropertyDescriptor(holder, key).value;
    if (typeof fn !== 'function') return [];
    neighbours[how](fn, { holder, key, receiver: holder });
    return [fn];
  });
}

test.each([
  ['a class on one line', () => typed('class { a() {} constructor(x) {} async *b(y) {} }').prototype],
  ['a class on many lines', () => typed('class { a() {}\r\n constructor() {} b() {}\n\n\t[`c`](z) {\n} }').prototype],
  ['static methods', () => typed('class {\n static a() {}\n static async b(x = 1) {} static c = () => 1 }')],
  ['a class that has one text twice', () => typed('class {\n static a() {}\n a() {}\n ba() {} }').prototype],
  [
    'a class with a method mixed in',
    () => typed('Object.assign(class { reset() {} b() {} }.prototype,\n { set() {} })'),
  ],
  ['a class of Node’s', () => URLSearchParams.prototype],
  ['a prototype of Node’s', () => EventEmitter.prototype],
  ['a prototype from several scripts', () => Buffer.prototype],
  ['a module', () => fs],
])('the places worked out for %s are the engine’s', (_name, holder) => {
  const functions = locateAll(holder());
  expect(functions.length).toBeGreaterThan(2);
  expect(functions.map(functionPosition).map(placeOf)).toEqual(functions.map(provenPosition).map(placeOf));
});

test.each([
  ['process', () => process],
  ['a prototype', () => Socket.prototype],
  [
    'a module with mocks among its functions',
    () => ({
      hostname: os.hostname,
      loadavg: os.loadavg,
      uptime: typed('function uptime() { return "a mock that is long enough to be looked for" }'),
      userInfo: os.userInfo,
      type: typed('() => {}'),
    }),
  ],
])('Node’s functions are told from others as the engine tells them, in %s', (_name, holder) => {
  const functions = locateAll(holder(), 'recognise');
  const recognised = functions.map(isWrittenInNode);
  expect(recognised).toContain(true);
  expect(recognised).toEqual(functions.map(isNodesOwn));
});

test('a copy of one of Node’s functions may pass for it on screen, but is never trusted', () => {
  const copy = typed(String(os.cpus));
  locateAll({ original: os.networkInterfaces, copy });
  expect(functionPosition(copy).script.url).toBe('node:os');
  expect(isNodesOwn(copy)).toBe(false);
});
