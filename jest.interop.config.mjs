import config from './jest.config.mjs';

const { projects, ...options } = config;

// Apart from `npm test`, as it needs servers that only test/interop/fetch-servers.sh provides.
export default {
  ...options,
  ...projects[0],
  maxWorkers: 2,
  displayName: 'interop',
  testMatch: ['<rootDir>/test/interop/**/*.test.ts'],
};
