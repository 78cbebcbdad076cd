const common = {
  roots: ['<rootDir>/test'],
  transform: {
    '\\.[jt]s$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true },
        },
        module: { type: 'commonjs' },
      },
    ],
  },
  // jose ships as ES modules only.
  transformIgnorePatterns: ['/node_modules/(?!jose/)'],
  setupFiles: ['<rootDir>/test/support/seed-properties.ts'],
};

const built = {
  ...common,
  // A worker thread or child process is outside Jest, so it runs the built code.
  moduleNameMapper: {
    '^./checks.thread$': '<rootDir>/dist/src/files/staging/checks.thread.js',
    '^./encode.process$': '<rootDir>/dist/src/files/resizing/encode.process.js',
    '^./commits.thread$': '<rootDir>/dist/src/stores/sqlite/commits.thread.js',
  },
};

export default {
  projects: [
    {
      ...built,
      displayName: 'integration',
      testMatch: ['<rootDir>/test/integration/**/*.test.ts'],
    },
    { ...common, displayName: 'unit', testMatch: ['<rootDir>/test/unit/**/*.test.ts'] },
    // The end-to-end tests again, with the server on MongoDB and EventStoreDB.
    {
      ...built,
      displayName: 'external-stores',
      testMatch: ['<rootDir>/test/integration/end-to-end/**/*.test.ts'],
      setupFilesAfterEnv: ['<rootDir>/test/support/imagebundle-on-external-stores.ts'],
    },
  ],
  // A ceiling for hangs, not a measure of speed: tests wait for conditions.
  testTimeout: 120_000,
  // One more than CI's cores, as tests of processes spend much of their time waiting.
  maxWorkers: 3,
};
