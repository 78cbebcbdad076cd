// The rules that hold the architecture: docs/architecture.md explains the layers.
import { createNodeResolver, importX } from 'eslint-plugin-import-x';

/** Top to bottom. Each is a list of neighbours, and each neighbour a stack of folders, top first. */
const LAYERS = [
  [['src/cli', 'src/server']],
  [['graphql', 'src/rest'], ['src/temporal', 'workflows'], ['src/ingest'], ['src/desk']],
  [['src/application']],
  [
    ['projections', 'src/stores'],
    ['src/delivery'],
    ['src/metadata'],
    ['src/files'],
    ['src/secrets'],
  ],
  [['src/domain']],
  [['src/jpeg', 'src/common']],
];

const FOLDERS = LAYERS.flat(2);

/** A folder may import from those below it in its own stack, and from every lower layer. */
const zones = LAYERS.flatMap((layer, depth) =>
  layer.flatMap((stack) =>
    stack.map((folder, index) => {
      const allowed = [...stack.slice(index), ...LAYERS.slice(depth + 1).flat(2)];
      return {
        target: folder,
        from: [...FOLDERS.filter((other) => !allowed.includes(other)), 'test', 'bench'],
        message: `${folder} imports only from the layers below it.`,
      };
    }),
  ),
);

const NO_IO = 'The domain, folds and workflow code do no I/O: time and ids come as arguments.';

/** All else is refused, so that a new library cannot bring I/O in unseen. */
const PURE_PACKAGES = [
  'zod',
  'node:path',
  'node:url',
  'node:util',
  'node:vm',
  'node:crypto',
  'node:net',
];
const PURE_GROUND = 'changes|content|errors|inputs|paging|schema|searchable|validation';

function withoutInputOutput(files, packages) {
  return {
    files,
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          paths: [
            { name: 'node:net', allowImportNames: ['isIP'], message: NO_IO },
            { name: 'node:crypto', allowImportNames: ['createHash'], message: NO_IO },
          ],
          patterns: [
            { regex: `^(?!\\.|(${packages.join('|')})$)`, message: NO_IO },
            { regex: `/common/(?!(${PURE_GROUND})$)|/jpeg/read-header$`, message: NO_IO },
            {
              regex: '/(application|stores|delivery|metadata|files|secrets)/',
              allowTypeImports: true,
              message: NO_IO,
            },
          ],
        },
      ],
      'no-restricted-globals': [
        'error',
        ...[
          'process',
          'require',
          'fetch',
          'console',
          'crypto',
          'performance',
          'globalThis',
          'setTimeout',
          'setInterval',
          'setImmediate',
        ].map((name) => ({ name, message: NO_IO })),
      ],
      'no-restricted-syntax': [
        'error',
        ...[
          'ImportExpression',
          'MemberExpression[object.name="Date"][property.name="now"]',
          'MemberExpression[object.name="Math"][property.name="random"]',
          'NewExpression[callee.name="Date"][arguments.length=0]',
        ].map((selector) => ({ selector, message: NO_IO })),
      ],
    },
  };
}

export const layers = [
  {
    files: ['{src,graphql,projections,workflows}/**/*.{ts,tsx}'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [
        createNodeResolver({
          extensions: ['.ts', '.tsx', '.js'],
          extensionAlias: { '.js': ['.ts', '.js'] },
        }),
      ],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
      'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: FOLDERS.map((folder) => `${folder}/**`),
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'Program', message: 'This file is in no layer.' },
      ],
    },
  },
  withoutInputOutput(['src/domain/**/*.ts', 'projections/folds/*.ts'], PURE_PACKAGES),
  withoutInputOutput(['workflows/**/*.ts'], ['@temporalio/workflow']),
];
