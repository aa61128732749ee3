import { defineConfig } from 'vitest/config';

const quick = { include: ['test/**/*.test.js'], testTimeout: 60_000, hookTimeout: 60_000 };
const install = { include: ['test/package/install.slow.js'], testTimeout: 600_000, hookTimeout: 60_000 };

export default defineConfig(({ mode }) => ({ test: mode === 'install' ? install : quick }));
