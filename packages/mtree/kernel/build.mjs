// Assembles dot.wat into src/generated/dot-module.ts: node packages/mtree/kernel/build.mjs
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import loadWabt from 'wabt';

export async function assemble() {
  const source = readFileSync(new URL('dot.wat', import.meta.url), 'utf8');
  return [...(await loadWabt()).parseWat('dot.wat', source).toBinary({}).buffer];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const bytes = (await assemble()).join(',');
  const module = `// Generated from kernel/dot.wat. Do not edit.\nexport const DOT_MODULE: readonly number[] = [${bytes}];\n`;
  writeFileSync(new URL('../src/generated/dot-module.ts', import.meta.url), module);
}
