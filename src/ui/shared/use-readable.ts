// While the run plays, a caption stays until it can have been read. While it is paused, every caption is of that very moment.

import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { engine } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { differsOnlyInFigures, FIGURES_MS, readingMs } from './reading-time.ts';

/** Gives `value`, whose words are `text`, or an earlier one that is still being read. */
export function useReadable<Value>(value: Value, text: string): Value {
  const playingRun = usePage(({ frame }) => (frame?.playing ? frame.run : null));
  const [shown, setShown] = useState({ value, text, playingRun });
  const readAt = useRef({ text: '', wordsMs: 0, figuresMs: 0 });
  if (shown.playingRun !== playingRun) setShown({ value, text, playingRun });

  useEffect(() => {
    const [nowMs, before] = [performance.now(), readAt.current];
    const wordsMs = Math.max(
      nowMs + readingMs(shown.text, before.text),
      differsOnlyInFigures(shown.text, before.text) ? before.wordsMs : 0,
    );
    readAt.current = { text: shown.text, wordsMs, figuresMs: nowMs + FIGURES_MS };
  }, [shown]);

  const showLatest = useEffectEvent(() => setShown({ value, text, playingRun }));
  const isWaiting = playingRun !== null && text !== shown.text;
  const hasNewWords = isWaiting && !differsOnlyInFigures(text, shown.text);
  useEffect(() => {
    if (!isWaiting) return undefined;
    const { wordsMs, figuresMs } = readAt.current;
    const timer = setTimeout(showLatest, (hasNewWords ? wordsMs : figuresMs) - performance.now());
    return () => clearTimeout(timer);
  }, [isWaiting, hasNewWords, shown]);

  return isWaiting ? shown.value : value;
}

/** An explanation belongs with its picture, so it is playback that waits for the reader. */
export function useTimeToRead(narration: string): void {
  const before = useRef('');
  useEffect(() => {
    if (narration) void engine.playback.holdNarration(readingMs(narration, before.current));
    before.current = narration;
  }, [narration]);
}
