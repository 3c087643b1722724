/** Builds the package, and runs the roles of `child.js` on it in processes of their own. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { build } from 'tsdown';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import config from '../../../tsdown.config.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const CHILD_SCRIPT = fileURLToPath(new URL('child.js', import.meta.url));

/** Builds the named entries as they ship, once for the calling test file. Sets `folder` on its result. */
export function useBuild(...names) {
  const built = { folder: '' };
  beforeAll(async () => {
    built.folder = mkdtempSync(join(tmpdir(), 'hinterland-dist-'));
    const entry = Object.fromEntries(names.map((name) => [name, config.entry[name]]));
    await build({
      ...config,
      entry,
      config: false,
      cwd: ROOT,
      outDir: built.folder,
      dts: false,
      logLevel: 'error',
    });
    writeFileSync(join(built.folder, 'package.json'), '{ "type": "module" }');
  });
  afterAll(() => rmSync(built.folder, { recursive: true, force: true }));
  return built;
}

/** Starts a role; `wrapper` is a command to run Node under. The process ends with the test at the latest. */
export function startChild(built, role, parameters, wrapper = []) {
  const [command, ...args] = [
    ...wrapper,
    process.execPath,
    CHILD_SCRIPT,
    built.folder,
    role,
    JSON.stringify(parameters),
  ];
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const kill = async () => {
    child.kill('SIGKILL');
    await ended;
  };
  onTestFinished(kill);
  return {
    pid: child.pid,
    ended,
    kill,
    /** Lets a role that waits for the test go on. */
    resume: () => child.stdin.end(),
    /** The child's next report. */
    async next() {
      const { done, value } = await lines.next();
      if (done) throw new Error(`the ${role} process ended without a report`);
      return JSON.parse(value);
    },
    /** All further reports, once the child has ended. */
    async rest() {
      const reports = [];
      for await (const line of lines) reports.push(JSON.parse(line));
      return reports;
    },
  };
}
