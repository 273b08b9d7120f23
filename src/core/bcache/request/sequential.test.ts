import { expect, test } from 'vitest';
import { dice } from '../../testing/scenarios.ts';
import { createStreams, trackRun } from './sequential.ts';

test.each([40, 200, 2000])('the last 128 streams are known for 5 s, among %i places', (places) => {
  const [below, streams, task] = [dice(places), createStreams(), { sectors: 0, average: 0 }];
  const model = new Map();
  let longest = 0;
  for (let i = 0, nowUs = 0; i < 20_000; i++, nowUs += below(50_000)) {
    const [sector, sectors] = [8 * below(places), 8 * (1 + below(2))];
    const earlier = model.get(sector)?.expiresUs > nowUs ? model.get(sector).sectors : 0;
    if (earlier > 0) model.delete(sector);
    else if (model.size === 128) model.delete(model.keys().next().value);
    model.delete(sector + sectors);
    model.set(sector + sectors, { sectors: earlier + sectors, expiresUs: nowUs + 5e6 });
    trackRun(streams, task, sector, sectors, nowUs);
    if (task.sectors !== earlier + sectors) expect.fail(`request ${i} has a run of ${task.sectors}`);
    longest = Math.max(longest, task.sectors);
  }
  expect(longest).toBeGreaterThan(32);
});
