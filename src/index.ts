export type * from './options.js';
export type * from './report.js';
