// Every system of the core can be shown and debugged, even one that has no entry in the worker's list.

import { expect, onTestFinished, test } from 'vitest';
import { SYSTEMS } from '../core/systems.ts';
import { RAM_DISK } from '../core/testing/ram-disk.ts';
import { simulate } from '../core/testing/scenarios.ts';
import { buffersOf, WHOLE_VIEW } from './frame.ts';
import { Debugger } from './playback/debugger.ts';
import { OpenRun } from './playback/open-run.ts';

const VIEW = { ...WHOLE_VIEW, topics: ['requests'], showsSysfs: false };

async function played(preset) {
  const run = new OpenRun(1, simulate({ 'workload.requests': 100 }, null, preset), null, () => {});
  onTestFinished(() => run.close());
  await run.seek({ request: 20 });
  return run;
}

test.each(SYSTEMS)(
  'a frame of $name holds that system’s view, and can be sent',
  async ({ name, presets }) => {
    const run = await played(presets[0].name);
    const frame = run.frame(VIEW);
    expect(frame.system.name).toBe(name);
    // Sending empties the buffers, so the next frame must share none of them.
    const sent = structuredClone(frame, { transfer: buffersOf(frame) });
    expect(run.frame(VIEW).system).toEqual(sent.system);
  },
);

test('a system without an entry is shown and debugged as plain disks', async () => {
  SYSTEMS.push(RAM_DISK);
  onTestFinished(() => void SYSTEMS.pop());
  const run = await played('ram-disk');
  expect(run.frame({ ...VIEW, selection: { kind: 'sector', volume: 0, sector: 8 } })).toMatchObject({
    requestsDone: 20,
    system: { name: 'plain' },
    machine: { volumes: [{ name: 'ram0', faults: null }] },
    disk: null,
    inspection: null,
  });
  const ask = (question) => new Debugger(() => run).ask(question, () => {});
  expect((await ask({ kind: 'request', request: 5 })).chapters[0].event.type).toBe('request-done');
  expect((await ask({ kind: 'sector', volume: 0, sector: 8 })).title).toBe('Sector 8');
  await expect(ask({ kind: 'bucket', bucket: 0 })).rejects.toThrow('This run has no bucket.');
  await expect(ask({ kind: 'band', disk: 0, band: 0 })).rejects.toThrow('This run has no band.');
});
