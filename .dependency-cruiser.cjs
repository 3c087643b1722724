// Imports point one way: core, then the trees and rknn, then multistep, then src, then the command.

/** A package's sources may import their own files and those of `others`, and no more of the project. */
const layer = (name, others) => ({
  name: `${name}-imports-downward`,
  severity: 'error',
  from: { path: `^packages/${name}/src/` },
  to: { path: '^(packages|src|bench|examples)/', pathNot: `^packages/(${[name, ...others].join('|')})/src/` },
});

const NODE_ONLY = '^(packages/core/src/node(\\.ts$|/)|src/(node\\.ts$|cli\\.ts$|pool/)|packages/cli/)';

module.exports = {
  forbidden: [
    layer('core', []),
    layer('artree', ['core']),
    layer('mtree', ['core']),
    layer('rknn', ['core']),
    layer('multistep', ['core', 'artree', 'mtree']),
    {
      name: 'cli-uses-the-public-api',
      severity: 'error',
      from: { path: '^packages/cli/src/' },
      to: { path: '^(packages|src|bench|examples)/', pathNot: '^(packages/cli/|src/(index|node)\\.ts$)' },
    },
    {
      name: 'library-stays-below-its-users',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/cli\\.ts$' },
      to: { path: '^(packages/cli|bench|examples)/' },
    },
    {
      name: 'packages-meet-at-their-entries',
      severity: 'error',
      from: { path: '^(packages/[^/]+|src)/' },
      to: {
        path: '^packages/',
        pathNot: ['^$1/', '^packages/[^/]+/src/(index|internal|node|testing)\\.ts$'],
      },
    },
    {
      name: 'browser-code-imports-no-node-module',
      severity: 'error',
      from: { pathNot: NODE_ONLY },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'browser-code-imports-no-node-code',
      severity: 'error',
      from: { pathNot: NODE_ONLY },
      to: { path: NODE_ONLY },
    },
    {
      name: 'no-cycles-at-run-time',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    { name: 'every-import-resolves', severity: 'error', from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
      mainFields: ['module', 'main'],
    },
  },
};
