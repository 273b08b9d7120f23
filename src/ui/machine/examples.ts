// Reports of two invented machines, for those who have none at hand.

const CACHE = `root@nas:~# bcache-status -s
--- bcache ---
Block Size             512.00B
Bucket Size            512.00KiB
Read Congestion        2.0ms
Write Congestion       20.0ms
Total Cache Size       553.31GiB
Total Cache Used       520.11GiB (94%)
Evictable Cache        160.46GiB (29%)
Replacement Policy     [lru] fifo random
Total Hits             48211904 (91%)
Total Misses           4768210
Total Bypassed         1.20TiB
--- Backing Device ---
  Device File          /dev/sdb (8:16)
  bcache Device File   /dev/bcache0 (252:0)
  Size                 7.28TiB
  Cache Mode           writethrough [writeback] writearound none
  Sequential Cutoff    4.00MiB
  State                dirty
  Writeback?           True
  Dirty Data           54.90GiB
`;

const ZONES = `root@nas:~# zbd report -i /dev/sdc
Device /dev/sdc:
    Zone model: host-managed
    Physical blocks: 3662151680 blocks of 4096 B
    Zones: 55880 zones of 256.0 MB
    Maximum number of open zones: 128
...
Zone 00522: cnv, ofst 00140123308032, len 00000268435456, cap 00000268435456
Zone 00523: cnv, ofst 00140391743488, len 00000268435456, cap 00000268435456
Zone 00524: swr, ofst 00140660178944, len 00000268435456, cap 00000268435456, wp 00140928614400, fu, non_seq 0, reset 0
Zone 00525: swr, ofst 00140928614400, len 00000268435456, cap 00000268435456, wp 00141029277696, oi, non_seq 0, reset 0
Zone 00526: swr, ofst 00141197049856, len 00000268435456, cap 00000268435456, wp 00141197049856, em, non_seq 0, reset 0
...
`;

export const EXAMPLES = { 'A slow cache': CACHE, 'A zoned disk': ZONES };
