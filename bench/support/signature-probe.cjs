// Takes one measurement in a fresh process, and prints it as JSON: node signature-probe.cjs MEASUREMENT [NAME]
const { describe, members } = require('../../dist/index.cjs');
const { builtInMethods, methodsOf } = require('./public-methods.cjs');

const SUBJECTS = {
  Date: () => new Date(),
  URL: () => new URL('https://example.test/'),
  'http.Server': () => require('node:http').createServer(),
  lodash: () => require('lodash'),
  'an express app': () => require('express')(),
  'a zod schema': () => require('zod').string(),
  commander: () => new (require('commander').Command)(),
  'an axios instance': () => require('axios').create(),
};

function timed(work) {
  const start = process.hrtime.bigint();
  const result = work();
  return [Number(process.hrtime.bigint() - start) / 1e6, result];
}

function declaredNames({ methods }) {
  return new Set(methods.filter(({ signatures }) => signatures[0]?.from === 'declaration').map(({ name }) => name));
}

const share = (items, test) => (100 * items.filter(test).length) / items.length;

const MEASUREMENTS = {
  builtInCoverage() {
    const reports = new Map();
    const isDeclared = ({ receiver, key, fn }) => {
      if (!reports.has(receiver)) reports.set(receiver, declaredNames(describe(receiver, { all: true })));
      return reports.get(receiver).has(key) || describe(fn).signatures[0].from === 'declaration';
    };
    const methods = builtInMethods();
    return { total: methods.length, coverage: share(methods, isDeclared) };
  },

  /** What a built-in's first report costs beyond a later one. The prompt warms up on two samples, and so does this. */
  firstBuiltIn(name) {
    const value = SUBJECTS[name]();
    describe({ parse: Number.parseInt, scale(_factor = 2) {} });
    describe(new (require('node:events'))());
    // This does the first look's other work, such as running getters, and asks for no signature.
    members(value);
    return timed(() => describe(value))[0] - timed(() => describe(value))[0];
  },

  /** What declarations add to a report that has been made once without them. */
  package(name) {
    const value = SUBJECTS[name]();
    describe(value);
    const [without] = timed(() => describe(value));
    const [withThem, report] = timed(() => describe(value, { declarations: true }));
    const declared = declaredNames(report);
    const keys = methodsOf(SUBJECTS[name]());
    return { time: withThem - without, total: keys.length, coverage: share(keys, (key) => declared.has(key)) };
  },
};

console.log(JSON.stringify(MEASUREMENTS[process.argv[2]](process.argv[3])));
