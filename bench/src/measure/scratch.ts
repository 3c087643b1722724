/** Temporary files that are removed when the process exits. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let folder: string | undefined;
let files = 0;

/** A path that is not in use yet. */
export function scratchPath(): string {
  if (folder === undefined) {
    const created = (folder = mkdtempSync(join(tmpdir(), 'hinterland-bench-')));
    process.on('exit', () => rmSync(created, { recursive: true, force: true }));
  }
  return join(folder, `${files++}.hl`);
}
