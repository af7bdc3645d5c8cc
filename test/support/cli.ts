import { vi } from 'vitest';
import { run } from '../../src/cli/program.js';

/** Runs a command line in this process, which is far quicker than starting one. */
export async function layerfit(...args: string[]) {
  const output = { stdout: '', stderr: '', both: '' };
  const spies = (['stdout', 'stderr'] as const).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text, done: any) => {
      output[stream] += text;
      output.both += text;
      done?.();
      return true;
    }),
  );
  try {
    const status = await run(args);
    return { status, ...output };
  } finally {
    spies.forEach((spy) => spy.mockRestore());
  }
}
