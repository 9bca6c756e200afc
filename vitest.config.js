import { defineConfig } from 'vitest/config';

// Many tests start real processes, which a busy machine slows down.
const patience = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**'],
          maxWorkers: '100%',
          ...patience,
        },
      },
      { test: { name: 'system', include: ['test/system/**/*.test.ts'], fileParallelism: false, ...patience } },
    ],
  },
});
