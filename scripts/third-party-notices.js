// Checks that THIRD-PARTY-NOTICES.md holds the licence of every package in dist/. With --update, writes it.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const noticesPath = join(root, 'THIRD-PARTY-NOTICES.md');

/** The bundler heads the code of each module with a comment that gives its path. */
const BUNDLED_MODULE = /^\/\/#region (.*node_modules\/(?:@[^/]+\/)?[^/]+)\//gm;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)([.-].*)?$/i;

function bundledFolders() {
  const folders = new Set();
  for (const file of readdirSync(join(root, 'dist'))) {
    const code = readFileSync(join(root, 'dist', file), 'utf8');
    for (const [, folder] of code.matchAll(BUNDLED_MODULE)) folders.add(join(root, folder));
  }
  if (folders.size === 0)
    throw new Error('dist/ names no bundled module: has the form of its comments changed?');
  return [...folders];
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
  ...new Set(bundledFolders().map(noticeOf).sort()),
].join('\n');

if (process.argv.includes('--update')) {
  writeFileSync(noticesPath, notices);
} else if (!existsSync(noticesPath) || readFileSync(noticesPath, 'utf8') !== notices) {
  console.error('THIRD-PARTY-NOTICES.md does not match what dist/ bundles. Run npm run notices:update.');
  process.exitCode = 1;
}
