// Each storage system has one home in the code. The import rule cannot see a special case that is made by name.

import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';

const SOURCE = join(import.meta.dirname, '..');
const MOST_FILES = 12;

test.each(['pool', 'shingledfs'])('few source files outside its own folders mention %s', (name) => {
  const mentioning = readdirSync(SOURCE, { recursive: true })
    .filter((path) => /(?<!\.test)\.(tsx?|js)$/.test(path))
    .filter((path) => !path.split(sep).some((folder) => [name, 'testing', 'bench'].includes(folder)))
    .filter((path) => readFileSync(join(SOURCE, path), 'utf8').toLowerCase().includes(name));
  expect(mentioning).toContain(join('core', 'systems.ts'));
  expect(mentioning.length, mentioning.join('\n')).toBeLessThanOrEqual(MOST_FILES);
});
