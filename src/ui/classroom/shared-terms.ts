// The terms that do not belong to one system. A meaning may use the terms that the course explains before it.

import type { Glossary } from './terms.ts';

const UNITS: Glossary = {
  KiB: 'A unit of size: 1,024 bytes.',
  MiB: 'A unit of size: 1,024 KiB, or about a million bytes. A GiB is 1,024 MiB.',
  ms: 'A millisecond, which is a thousandth of a second.',
  µs: 'A microsecond, which is a millionth of a second.',
};

const HARD_DISKS: Glossary = {
  platter: 'The spinning plate inside a hard disk. Its magnetic coat holds the data.',
  track: 'One of the circles on a platter in which the data lies.',
  head: 'The part at the tip of a disk’s arm that reads or writes the track under it.',
  sector: 'The smallest piece that a disk reads or writes: 512 bytes. Sectors are numbered from 0.',
  seek: 'The move of a disk’s arm from one track to another.',
  host: 'The computer that uses a disk, and sends it requests.',
  request: 'An order from the host to read or write some sectors.',
  workload: 'The pattern of requests that a host sends.',
  latency: 'The time from sending a request to getting its answer.',
  throughput: 'The amount of data that is read and written in each second.',
  sequential: 'Requests are sequential if each one starts where the last one ended.',
  random: 'Requests are random if they go to scattered places, in no order.',
  queue: 'The list of requests that a disk has received, but has not started yet.',
  'queue depth': 'How many requests the host keeps waiting at a time.',
  scheduler: 'The rule by which a disk picks the next request from its queue.',
  cache: 'A small, fast store that keeps some of the data of a large, slow one.',
  'write cache': 'A disk’s memory for writes that are not on the platter yet. A power cut empties it.',
  flush: 'A command that ends only when all earlier writes would survive a power cut.',
  FUA: 'Force unit access: a flag on a write, which makes that one write safe before it ends.',
  'read-ahead': 'Reading on past the end of a request, in case the host wants that data next.',
};

const SHINGLED_DISKS: Glossary = {
  conventional: 'A conventional disk has tracks that do not overlap, so any sector can be overwritten.',
  SMR: 'Shingled magnetic recording: a disk’s tracks overlap like roof tiles, so that more of them fit.',
  shingled: 'A shingled disk has tracks that overlap. Writing one destroys a part of the next ones.',
  band: 'A group of overlapping tracks. It can be appended to, and is emptied as a whole.',
  'guard gap': 'The unused strip after a band. It keeps the wide write head off the next band.',
  append: 'To write new data right after the data that was written last.',
  overwrite: 'To write to sectors that already hold data.',
  'host-managed': 'A host-managed disk shows its bands to the host, and refuses unsafe writes.',
  'host-aware': 'A host-aware disk shows its bands to the host, but takes unsafe writes too, more slowly.',
  'drive-managed': 'A drive-managed disk hides its bands from the host, and takes any write.',
  zone: 'A band as the host sees it, with a write pointer.',
  'write pointer': 'The place in a zone or a band at which the next write must start.',
  reset: 'A command that empties a zone, and moves its write pointer back to the start.',
  cleaning: 'Making room on a shingled disk, by copying the data that is still needed.',
  'persistent cache': 'A few bands in which a drive-managed disk keeps new data until it can bring it home.',
  map: 'A table that says where each piece of data is at the moment.',
  'map entry': 'One line of a disk’s map. It says where one piece of data waits in the persistent cache.',
  buffer: 'Memory that holds data for a short time, while it is being worked on.',
  'write amplification': 'The number of bytes that reach the platter for each byte that the host sends.',
  log: 'Storage that is only ever appended to. A new version of some data never replaces the old in place.',
  block: 'A few sectors that are handled together. Here a block is usually 4 KiB.',
  'spare space':
    'Room on a disk that the host is not told of. It lets dead data pile up before it is cleaned.',
  live: 'Data is live if it is the newest version, and is still needed.',
  dead: 'Data is dead if it has been replaced or deleted, but still takes up room.',
  cleaner: 'The software that frees a band, by copying its live data to another.',
  policy: 'A rule for making a choice, such as which band to clean next.',
  greedy: 'The cleaning policy that takes the band with the fewest live blocks.',
  stream: 'A series of writes that is kept apart from others, such as those that go to one open band.',
};

const CACHES: Glossary = {
  SSD: 'A solid-state drive. It keeps data in chips, has no moving parts, and is far quicker than a disk.',
  hot: 'Hot data is used often.',
  cold: 'Cold data is seldom used.',
  hit: 'A read that the cache can answer.',
  miss: 'A read whose data is not in the cache, so that it must go to the disk.',
  'hit ratio': 'The share of the reads that are hits.',
  'clean copy': 'Data in a cache that the disk has too. It can be thrown out without loss.',
  dirty: 'Cached data is dirty if it is newer than the data on the disk, so it must not be dropped.',
  stale: 'Out of date. A copy is stale if it has missed a write, and a key if its bucket has been reused.',
  'replacement policy': 'The rule by which a full cache picks what to throw out.',
  LRU: 'Least recently used: the policy that throws out what has not been wanted for the longest time.',
  FIFO: 'First in, first out: the policy that throws out the oldest data, whether it is used or not.',
  bucket: 'One of the equal pieces of a device. It is filled from start to end, and is emptied as a whole.',
  generation:
    'A number that goes up when a bucket is got ready for new data. A key counts only while it has the same number.',
  invalidate: 'To empty a bucket by raising its generation, which makes all of its keys stale.',
  key: 'A small note that says which bucket holds certain sectors.',
  btree: 'The sorted index of all keys. It is a tree of nodes, and is quick to search.',
  node: 'One piece of the btree. It holds many keys.',
  leaf: 'A node at the bottom of the btree. Its keys point to data.',
  root: 'The node at the top of the btree, where every search begins.',
  lookup: 'A search of the btree for the key of a sector.',
  compaction: 'Copying the keys that are still in use from a full node to a new one.',
  split: 'Sharing the keys of a full node between two new ones.',
  journal: 'A log of the newest keys. It saves them quickly, before their leaves are written.',
  'journal entry': 'A batch of keys that goes into the journal with one write.',
  'journal replay': 'Putting the journal’s keys back into the btree after a power cut.',
  recovery: 'The work of getting a system running again after a power cut.',
  fragmentation: 'A little data that is spread over many buckets, and so keeps all of them in use.',
};

const THE_HOST: Glossary = {
  'file system': 'The software that keeps named files in a disk’s sectors.',
  inode: 'A file system’s record of one file: its size, its owner, and where its data is.',
  metadata: 'Data about the data, such as the records that say where it is.',
  superblock: 'A small record at the start of a device, which says what the device belongs to.',
  checksum: 'A number that is worked out from some data. If it no longer matches, the data is damaged.',
  discard: 'A request that tells a device that some sectors are no longer needed.',
  synchronous: 'A write is synchronous if a program stands still until it is done.',
  volume: 'A row of numbered sectors that the host can use as if it were one disk.',
  trace: 'A recording of the requests that a real computer has sent.',
  RAID: 'A group of disks that keeps enough extra data to survive the loss of one.',
  rebuild: 'Filling a new disk of a RAID with what a broken one held.',
  stripe: 'One piece of data from each disk of a RAID. They are cheapest to write together.',
};

export const SHARED_TERMS: Glossary = { ...UNITS, ...HARD_DISKS, ...SHINGLED_DISKS, ...CACHES, ...THE_HOST };
