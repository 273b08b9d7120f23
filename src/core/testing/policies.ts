import { createWorld } from '../base/world.ts';
import { Part } from '../policy/part.ts';

/** For calling a hook without a run. */
export function lonePart(random = () => 0.5) {
  return Object.assign(
    new Part({ name: 'log', hooks: ['clean', 'place'] }, {}, createWorld(1), { block: 100, band: 8 }),
    { random },
  );
}
