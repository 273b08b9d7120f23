// Marking without workers.

import { encodeUtf8 } from '../../../core/base/text.ts';
import { classList } from '../class-list.ts';
import { gather } from '../gather.ts';
import { markFile } from '../mark.ts';
import { replay } from '../replay.ts';
import { Replayer } from '../replayer.ts';

export const newReplayer = () => new Replayer(() => ({ replay, terminate() {} }), 1);

export function gatherFrom(files) {
  return gather(
    Object.entries(files).map(([path, content]) => {
      const bytes = typeof content === 'string' ? encodeUtf8(content) : content;
      return { path, sizeBytes: bytes.length, read: (length) => bytes.subarray(0, length) };
    }),
  );
}

export async function marksOf(assignment, files) {
  const [{ found }, replayer] = [await gatherFrom(files), newReplayer()];
  return classList(assignment, await Promise.all(found.map((each) => markFile(assignment, each, replayer))));
}
