#!/usr/bin/env node
// bin/package.json makes this CommonJS, which starts sooner than an ES module.
const { isFillingCache, keepBytecodeAtExit, loadCore } = require('../dist/realm.cjs');

const args = process.argv.slice(2);
keepBytecodeAtExit(args.includes('-e') || args.includes('--eval') ? 'once' : 'prompt');
loadCore().cli().main(args, isFillingCache);
