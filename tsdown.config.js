export default {
  entry: ['src/index.ts', 'src/node.ts', 'src/testing.ts'],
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
