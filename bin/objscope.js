#!/usr/bin/env node
// bin/package.json makes this CommonJS, which starts sooner than an ES module.
require('../dist/realm.cjs').loadCore().cli().main(process.argv.slice(2));
