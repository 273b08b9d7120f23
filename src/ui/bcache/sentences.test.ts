import { expect, test } from 'vitest';
import { Timeline } from '../../core/debug/timeline.ts';
import { simulate, TINY } from '../../core/testing/scenarios.ts';
import { bcacheSentenceOf } from './sentences.ts';

/** Gives a function that types commands, and answers with the sentences of the events that they cause. */
function storyteller() {
  const events = [];
  const observer = { hear: ({ event }) => events.push(event), save: () => 0, restore: () => undefined };
  const timeline = new Timeline(simulate({ ...TINY, 'workload.requests': 0 }), null, observer);
  return (...lines) => {
    for (const command of lines) timeline.act({ command, volume: 0 });
    return events
      .splice(0)
      .map((event) => bcacheSentenceOf(event).text)
      .join(' ');
  };
}

test('a forced start without the SSD is told in words, up to the loss of what the SSD held', () => {
  const tell = storyteller();
  expect(tell('write 0 8', 'flush', 'powercut', 'recover')).not.toContain('thrown away');
  const missing = tell('lose cache', 'powercut', 'recover', 'read 0 8');
  expect(missing).toContain('failed, because the disk backing0 waits for its cache.');
  expect(missing).not.toMatch(/04\/00|gives up/);
  expect(tell('force backing0')).toContain('was forced to start');
  expect(tell('repair cache', 'powercut', 'recover')).toContain('thrown away');
});

test('a detached disk is said to need no cache', () => {
  const tell = storyteller();
  expect(tell('write 0 8', 'detach backing0', 'wait 60s')).toContain('is now detached');
  expect(tell('lose cache', 'powercut', 'recover')).toContain('It needs none');
});
