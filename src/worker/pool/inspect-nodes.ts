// The bsets of btree nodes: those that lie in a bucket, and the log of the leaf that holds an extent's key.

import { InputError } from '../../core/base/errors.ts';
import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import { bytesOf, type Payload } from '../../core/media/payload.ts';
import { readLog, type StoredBset } from '../../core/pool/btree/node-format.ts';
import { keyOfNode, nodesOf, type Node } from '../../core/pool/btree/node.ts';
import { checksumOf } from '../../core/pool/format/checksum.ts';
import { isDeletion, TREES, type Pointer } from '../../core/pool/format/keys.ts';
import type { Member } from '../../core/pool/member.ts';
import type { Pool } from '../../core/pool/pool.ts';
import { MOST_ROWS, type Fact, type Row } from '../inspect/inspection.ts';

export const BSET_COLUMNS = ['Node, and its bset', 'Size', 'This copy'];

/** In the order in which they lie there. */
export function bsetsIn(pool: Pool, member: Member, bucket: number): Row[] {
  const found: { sector: number; row: Row }[] = [];
  for (const tree of TREES) {
    [...nodesOf(pool.state.trees[tree].root)].forEach(({ earlier, copies }, number) => {
      const log = [...earlier, copies];
      log.forEach((pointers, i) => {
        const copy = pointers.find(
          (each) => each.member === member.index && member.bucketOf(each) === bucket,
        );
        if (!copy) return;
        const [range, target] = [
          `${tree} ${number || 'root'}, ${i + 1} of ${log.length}`,
          formatSectors(copy.length),
        ];
        found.push({ sector: copy.sector, row: { range, target, state: 'replica', link: null } });
      });
    });
  }
  return found
    .sort((a, b) => a.sector - b.sector)
    .slice(0, MOST_ROWS)
    .map(({ row }) => row);
}

/** From the members' own bytes. Null if a bset has no sound copy. */
function logOf(pool: Pool, node: Node): StoredBset[] | null {
  const peek = (copies: readonly Pointer[]): Uint8Array => {
    for (const { member, sector, length, checksum } of copies) {
      const data: Payload = [];
      pool.member(member).device?.peek(sector, length, data);
      if (checksumOf(data) === checksum) return bytesOf(data);
    }
    throw new InputError('no sound copy is left');
  };
  try {
    return node.copies.length > 0 ? readLog(pool.format, keyOfNode(node), peek) : [];
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export function leafFacts(pool: Pool, end: number): Fact[] {
  const leaf = pool.trees.extents.leafOf(end);
  const log = logOf(pool, leaf);
  const bsets = (log ?? []).map(({ keys, copies: [copy] }, i): Fact => {
    const deletions = keys.filter(isDeletion).length;
    const member = pool.member(copy.member);
    const what =
      plural(keys.length - deletions, 'key') + (deletions > 0 ? ` and ${plural(deletions, 'deletion')}` : '');
    return {
      label: `Bset ${i + 1}`,
      text: `${what}, in bucket ${formatCount(member.bucketOf(copy))} of ${member.name}`,
      link: { kind: 'band', disk: member.index, band: member.bucketOf(copy) },
    };
  });
  const state = !log
    ? ', and is damaged on disk'
    : leaf.isDirty
      ? ', with changes that await a checkpoint'
      : '';
  return [
    {
      label: 'Its leaf',
      text: `holds ${plural(leaf.keys.count, 'key')}${state}`,
      help: 'The btree node that holds this extent’s key. On disk it is a log of bsets, which are sorted sets of keys. The first has all that the node held then, and each later one has only what changed.',
    },
    ...bsets,
  ];
}
