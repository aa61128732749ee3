import './prepare.mjs';

// Imported late, because the build may not exist yet.
await import('../bin/objscope.js');
