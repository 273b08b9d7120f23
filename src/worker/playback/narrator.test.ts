import { expect, test } from 'vitest';
import { CLEANING } from '../system/narrated-work.ts';
import { Narrator } from './narrator.ts';

function telling(...phases) {
  const narrator = new Narrator();
  for (const phase of phases) narrator.hear({ type: 'cleaning', band: 3, phase }, [CLEANING]);
  return narrator;
}

test('an event stays for the time to read it, counted from when the page shows it', () => {
  const narrator = telling('read', 'merge');
  narrator.advance(500);
  const { progress } = narrator.current;
  narrator.holdFor(5000);
  expect(narrator.current.progress).toBe(progress);
  narrator.advance(4999);
  expect(narrator.current.event.phase).toBe('read');
  expect(narrator.current.progress).toBeCloseTo(1);
  narrator.advance(1);
  expect(narrator.current).toMatchObject({ event: { phase: 'merge' }, progress: 0 });
});

test('a short caption does not hurry its picture', () => {
  const narrator = telling('read');
  narrator.holdFor(100);
  narrator.advance(CLEANING.dwellMs.cleaning - 1);
  expect(narrator.isHolding).toBe(true);
  narrator.advance(1);
  expect(narrator.isHolding).toBe(false);
});

test('time that is asked for too late is not given to the next event', () => {
  const narrator = telling();
  narrator.holdFor(60_000);
  narrator.hear({ type: 'cleaning', band: 3, phase: 'read' }, [CLEANING]);
  narrator.advance(CLEANING.dwellMs.cleaning);
  expect(narrator.isHolding).toBe(false);
});
