import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { afterAll, describe, expect, it } from 'vitest';

const root = join(import.meta.dirname, '..');
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');

// A project that has the built package installed.
const project = mkdtempSync(join(tmpdir(), 'hinterland-docs-'));
mkdirSync(join(project, 'node_modules'));
symlinkSync(root, join(project, 'node_modules/hinterland'), 'junction');
afterAll(() => rmSync(project, { recursive: true }));

const examples = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```ts\n(import .*?)^```/gms)]
    .map(([, code], i) => ({ page, number: i + 1, code }))
    // Those that import from the examples folder are run by its own tests.
    .filter(({ code }) => !/from '\./.test(code)),
);

describe('the documentation', () => {
  it.each(examples)('runs example $number of $page, and shows what it prints', ({ code }) => {
    const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2023 };
    writeFileSync(join(project, 'example.mjs'), ts.transpileModule(code, { compilerOptions }).outputText);
    const env = { ...process.env, FORCE_COLOR: '0' };
    const { status, stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], {
      cwd: project,
      env,
      encoding: 'utf8',
    });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    for (const [, shown] of code.matchAll(/^console\.log\(.*\); \/\/ (\[ .* \]|Map.*|\d+)$/gm)) {
      expect(stdout.replaceAll(/\s+/g, ' ')).toContain(shown);
    }
  });

  it.each(pages)('links only to files and headings that exist in %s', (page) => {
    for (const [, path, anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = path === '' ? page : join(dirname(page), path);
      expect(existsSync(join(root, target)), target).toBe(true);
      if (anchor === undefined) continue;
      const anchors = [...textOf(target).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replaceAll(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      expect(anchors, target).toContain(anchor);
    }
  });
});
