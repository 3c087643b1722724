/** Work in a process of its own: a request goes in, and a result or an error comes back. */
import { fork } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { messageOf } from '@hinterland/core/internal';
import { scratchPath } from './measure/scratch.ts';

type Reply = { result: unknown } | { error: string };

/** `script` is an entry of the bundle that calls {@link serve}. */
export function inNewProcess<Result>(
  script: string,
  request: object,
  nodeOptions: string[] = [],
): Promise<Result> {
  return new Promise((resolve, reject) => {
    // Its temporary files go among ours, and so are removed even if it is killed.
    const temporary = scratchPath();
    mkdirSync(temporary);
    const child = fork(new URL(script, import.meta.url), [JSON.stringify(request)], {
      execArgv: nodeOptions,
      env: { ...process.env, TMPDIR: temporary, TEMP: temporary },
    });
    const stop = (): void => void child.kill();
    process.prependListener('exit', stop);
    let reply: Reply | undefined;
    child.on('message', (message) => (reply = message as Reply));
    child.on('error', reject);
    child.on('close', (code, signal) => {
      process.off('exit', stop);
      if (reply !== undefined && 'result' in reply) resolve(reply.result as Result);
      else
        reject(
          new Error(
            reply?.error ?? `its process ended without a result (${signal ?? `exit code ${code ?? 0}`})`,
          ),
        );
    });
  });
}

export function serve(handle: (request: never) => unknown): void {
  process.on('disconnect', () => process.exit(1));
  const reply = (message: Reply): void =>
    void process.send?.(message, undefined, undefined, () => process.exit(0));
  Promise.resolve()
    .then(() => handle(JSON.parse(process.argv[2]) as never))
    .then(
      (result) => reply({ result }),
      (error: unknown) => reply({ error: describeError(error) }),
    );
}

/** A plain `Error` is a verdict of the suite. Any other kind may be a bug, and needs its stack. */
function describeError(error: unknown): string {
  return error instanceof Error && error.name !== 'Error' ? (error.stack ?? error.message) : messageOf(error);
}
