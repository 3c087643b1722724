export default {
  entry: {
    index: 'src/index.ts',
    node: 'src/node.ts',
    testing: 'src/testing.ts',
    // The pool looks for this file beside the chunk that it ends up in, so dist stays flat.
    'pool-worker': 'src/pool/worker.ts',
  },
  format: 'esm',
  platform: 'neutral',
  dts: true,
  fixedExtension: false,
  deps: { neverBundle: [/^node:/], onlyBundle: false },
  // Without mainFields, flatbuffers stays an unresolved import.
  inputOptions: { resolve: { mainFields: ['module', 'main'] } },
  failOnWarn: true,
  checks: { pluginTimings: false },
};
