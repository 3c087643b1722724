import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { promisify } from 'node:util';
import * as hinterland from 'hinterland';
import { describe, expect, onTestFinished, test } from 'vitest';
import { exercise } from './support/browser-exercise.js';
import { useBuild } from './support/processes.ts';
import { makeItems, scratchFolder, seededRandom, SUBJECTS } from './support/subjects.ts';

const chromium = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // Chromium does not start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };

async function serve(files) {
  const server = createServer(({ url }, response) => {
    const name = url.slice(1);
    response.writeHead(files.has(name) ? 200 : 404, {
      'content-type': `${TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`,
      // This forbids eval and WebAssembly, as many sites do.
      'content-security-policy': "script-src 'self'",
    });
    response.end(files.get(name));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

describe.skipIf(chromium === undefined && !process.env.HINTERLAND_REQUIRE_BROWSER)('in Chromium', () => {
  const built = useBuild('index');

  test('the main entry opens indexes made in Node, builds its own, and answers as in Node', async () => {
    expect(chromium, 'Chromium is on the PATH').toBeDefined();
    const indexes = SUBJECTS.map((subject) => {
      const random = seededRandom(5);
      const tree = subject.open();
      tree.load(makeItems(subject, random, 200));
      return { bytes: [...tree.toBytes()], query: subject.value(random) };
    });
    // Without a wait in it, the script has run by the time that the page counts as loaded.
    const main = `
      import * as hinterland from './index.js';
      import { exercise } from './exercise.js';
      let outcome;
      try {
        outcome = exercise(hinterland, ${JSON.stringify(indexes)});
      } catch (error) {
        outcome = error.stack;
      }
      document.querySelector('output').textContent = encodeURIComponent(JSON.stringify(outcome));`;
    const origin = await serve(
      new Map([
        ...readdirSync(built.folder).map((name) => [name, readFileSync(join(built.folder, name))]),
        ['exercise.js', readFileSync(new URL('support/browser-exercise.js', import.meta.url))],
        ['main.js', main],
        ['page.html', '<!doctype html><output></output><script type="module" src="main.js"></script>'],
      ]),
    );

    const args = [...FLAGS, `--user-data-dir=${scratchFolder()}`, '--dump-dom', `${origin}/page.html`];
    const { stdout } = await promisify(execFile)(chromium, args, { timeout: 100_000 });
    const output = /<output>(.+)<\/output>/.exec(stdout)?.[1];
    expect(output, `the page ran its script: ${stdout}`).toBeDefined();
    const expected = exercise(hinterland, indexes);
    expect(expected.opened.map(({ size }) => size)).toEqual([200, 200]);
    expect(JSON.parse(decodeURIComponent(output))).toEqual(expected);
  });
});
