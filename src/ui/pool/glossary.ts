// The terms that this system adds to the glossary.

import type { Glossary } from '../classroom/terms.ts';

export const glossary: Glossary = {
  bcachefs: 'A Linux file system that grew out of bcache. It can join SSDs and disks into a pool.',
  pool: 'Several devices that work together as one store.',
  member: 'One of the devices of a pool.',
  tier: 'A group of a pool’s members that have the same speed, such as all its SSDs.',
  replica: 'One of the copies of some data that a pool must keep, each on a different member.',
  extent: 'A run of sectors that follow one another. Its key says where its copies are.',
  backpointer: 'A key that leads from a place in a bucket back to the key of the data that lies there.',
  copygc: 'A pool’s cleaner. It empties a bucket by copying its live data.',
  rebalancer: 'The task that moves a pool’s data from its fast members to its slow ones.',
  checkpoint: 'Writing a pool’s changed btree nodes, so that the journal’s older entries can be dropped.',
  scrub: 'Reading every copy of all data, to find damage and repair it.',
};
