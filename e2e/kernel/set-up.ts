import { spawnSync } from 'node:child_process';
import { toolPath } from './linux.ts';

/** Builds the guest on first use, outside any test's time limit. */
export default function setUp() {
  const { status, error } = spawnSync(toolPath('linux-vm'), ['--ensure'], { stdio: 'inherit' });
  if (status !== 0)
    throw new Error(
      `The kernel tests cannot run: ${error?.message ?? 'the Linux guest could not be set up (see above)'}.`,
    );
}
