#!/usr/bin/env node
// bin/package.json makes this CommonJS, which starts sooner than an ES module.
const { keepBytecodeAtExit, loadCore } = require('../dist/realm.cjs');

keepBytecodeAtExit();
loadCore().cli().main(process.argv.slice(2));
