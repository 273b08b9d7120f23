import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('every file that the architecture guide names exists', () => {
  const named = [
    ...readFileSync('docs/architecture.md', 'utf8').matchAll(/`([\w-]+(?:\/[\w.-]+)+\.tsx?)`/g),
  ].map(([, path]) => path);
  expect(named.length).toBeGreaterThan(40);
  expect(named.filter((path) => !['', 'src/', 'src/core/'].some((root) => existsSync(root + path)))).toEqual(
    [],
  );
});
