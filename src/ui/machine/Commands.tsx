// What to run on the user's machine. Each command only reads.

import type { ReactElement } from 'react';
import { Copyable } from '../shared/Copyable.tsx';

export function Commands(): ReactElement {
  return (
    <>
      <h3>What to run on your machine</h3>
      <p>One of these is enough, and more give a closer match. They only read, and change nothing.</p>
      <h4>For bcache</h4>
      <Copyable
        label="All its settings and figures, from sysfs"
        text="cd /sys/fs/bcache && grep -rs . */ */cache0/ */bdev*/ */bdev*/dev/size */volume*/size"
      />
      <Copyable label="A summary" text="bcache-status -s" />
      <Copyable
        label="The superblock of an SSD or a disk, even if bcache does not start"
        text="sudo bcache-super-show /dev/sdX; lsblk"
      />
      <h4>For a zoned SMR disk</h4>
      <Copyable label="Its zones and its limits" text="sudo zbd report -i /dev/sdX" />
      <Copyable label="Its zones" text="sudo blkzone report /dev/sdX" />
      <p className="muted">
        A drive-managed SMR disk hides its shingles, so no tool reports them. For such a disk alone, choose
        one of the real drives among the scenarios.
      </p>
    </>
  );
}
