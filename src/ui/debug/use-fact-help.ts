// What the facts in a decision's table mean. Most are members of what a hook is given, so the type declaration explains them.

import { useEffect, useState } from 'react';

const SHORT_NAMES: Partial<Record<string, string>> = {
  live: 'Live sectors of a bucket, or live blocks of a band',
  dirty: 'Its dirty data in the cache, in 4 KiB blocks',
  cached: 'Its data in the cache, both clean and dirty, in 4 KiB blocks',
  staged: 'Its 4 KiB blocks that wait in the persistent cache',
  age: 'How long ago it was filled or became dirty, counted in the host’s blocks',
};

export function useFactHelp(hook: string): (name: string) => string | undefined {
  const [api, setApi] = useState<typeof import('../policy/help/api.ts')>();
  // Without it, the table only lacks its tooltips.
  useEffect(() => void import('../policy/help/api.ts').then(setApi, () => null), []);
  const type = api?.EXPORTS.find(({ name }) => name === hook)?.parameters?.[0].type ?? '';
  const members = api?.declaredMembers(type);
  return (wanted) => members?.find(({ name }) => name === wanted)?.help ?? SHORT_NAMES[wanted];
}
