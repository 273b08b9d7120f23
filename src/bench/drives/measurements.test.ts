import { expect, test } from 'vitest';
import { isQuick } from '../../core/testing/quick.ts';
import { EXPERIMENTS, isMiss } from './measurements.ts';

test.each(EXPERIMENTS.filter(({ isSlow }) => !(isSlow && isQuick)))('$name is as measured', ({ run }) =>
  expect(run().filter(isMiss)).toEqual([]),
);
