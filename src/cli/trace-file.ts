// A trace under Node. The packed I/Os go to a temporary file, so memory does not grow with the trace.

import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MIB } from '../core/base/units.ts';
import { TRACE_BLOCK_BYTES, type Trace } from '../core/workload/packed-trace.ts';
import { TraceReader } from '../core/workload/traces/trace-reader.ts';
import { withFile } from './program.ts';

function openScratchFile(): number {
  const folder = mkdtempSync(join(tmpdir(), 'smrlab-'));
  const file = openSync(join(folder, 'trace'), 'w+');
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  // Where an open file can be removed, doing so now leaves nothing behind even if the process is killed.
  if (process.platform === 'win32') process.on('exit', () => (closeSync(file), remove()));
  else remove();
  return file;
}

export function loadTrace(path: string): Trace {
  const packed = openScratchFile();
  const reader = new TraceReader((block) => writeFileSync(packed, block));
  const summary = withFile(path, () => {
    const file = openSync(path, 'r');
    try {
      const chunk = new Uint8Array(MIB / 4);
      for (let length; (length = readSync(file, chunk)) > 0;) reader.push(chunk.subarray(0, length));
      return reader.finish();
    } finally {
      closeSync(file);
    }
  });
  function block(index: number): Float64Array {
    const ios = new Float64Array(TRACE_BLOCK_BYTES / Float64Array.BYTES_PER_ELEMENT);
    readSync(packed, ios, 0, TRACE_BLOCK_BYTES, index * TRACE_BLOCK_BYTES);
    return ios;
  }
  return { summary, block };
}
