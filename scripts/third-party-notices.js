// Checks that THIRD-PARTY-NOTICES.md holds the licence of every bundled package. With --update, writes it.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'tsdown';
import library, { command } from '../tsdown.config.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const noticesPath = join(root, 'THIRD-PARTY-NOTICES.md');

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)([.-].*)?$/i;

/** Asks the bundler itself, by running each build without writing it. */
async function bundledFolders() {
  const modules = [];
  const collector = {
    name: 'collect-modules',
    renderChunk(_code, chunk) {
      modules.push(...chunk.moduleIds);
    },
  };
  const dryRun = {
    config: false,
    cwd: root,
    write: false,
    clean: false,
    dts: false,
    hooks: {},
    logLevel: 'error',
  };
  for (const config of [library, command]) await build({ ...config, ...dryRun, plugins: [collector] });
  return [...new Set(modules.flatMap((id) => PACKAGE_FOLDER.exec(id.replaceAll('\\', '/')) ?? []))];
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but ships no licence file`);
  const texts = files.sort().map((file) => readFileSync(join(folder, file), 'utf8'));
  const text = texts
    .join('\n\n')
    .replace(/[ \t\r]+$/gm, '')
    .replace(/^\n+|\n+$/g, '');
  // A copy of the Apache licence often names no owner.
  const owner = (author?.name ?? author)?.replace(/\s*[<(].*$/, '');
  const credit = owner === undefined ? '' : ` By ${owner.replace(/\.$/, '')}.`;
  return `## ${name} ${version}\n\nLicence: ${license}.${credit}\n\n\`\`\`text\n${text}\n\`\`\`\n`;
}

const notices = [
  '# Third-party notices\n',
  'The `hinterland` package bundles the libraries below. `npm run notices:update` writes this file.\n',
  ...new Set((await bundledFolders()).map(noticeOf).sort()),
].join('\n');

if (process.argv.includes('--update')) {
  writeFileSync(noticesPath, notices);
} else if (!existsSync(noticesPath) || readFileSync(noticesPath, 'utf8') !== notices) {
  console.error('THIRD-PARTY-NOTICES.md does not match what the build bundles. Run npm run notices:update.');
  process.exitCode = 1;
}
