import 'fake-indexeddb/auto';
import { expect, test, vi } from 'vitest';
import { newStory } from '../core/debug/story.ts';
import { Simulation } from '../core/run/simulation.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { simulate } from '../core/testing/scenarios.ts';
import { Autosaver } from './autosaver.ts';
import { Database } from './database.ts';
import { Projects } from './projects.ts';

let databases = 0;

async function start(id = 'a', projects = new Projects(new Database(`test${databases++}`))) {
  const simulation = simulate({});
  const info = {
    version: 1,
    id,
    name: id,
    preset: 'bcache-smr',
    revision: 0,
    savedAtMs: 0,
    requestsDone: 0,
    requests: 0,
  };
  const saver = new Autosaver(
    projects,
    { simulation, story: newStory(null) },
    info,
    { trace: null, images: [] },
    true,
    () => {},
  );
  async function advance(steps) {
    for (let i = 0; i < steps; i++) simulation.step();
    saver.noteChange();
    await saver.save();
    return stateHash(simulation);
  }
  const storedHash = async () => stateHash(Simulation.restore((await projects.load(id)).checkpoint));
  await advance(3000);
  return { projects, saver, advance, storedHash };
}

test('a save writes only the chunks that changed, and the project opens as it was', async () => {
  const { projects, advance, storedHash } = await start();
  const put = vi.spyOn(IDBObjectStore.prototype, 'put');
  const hash = await advance(4);
  const written = put.mock.calls.filter(([, key]) => key[0] === 'chunk').length;
  put.mockRestore();
  const { images } = (await projects.load('a')).checkpoint;
  expect(written).toBeGreaterThan(0);
  expect(written).toBeLessThan(images.get('expected0').size / 2);
  expect(await storedHash()).toBe(hash);
});

test('a save that fails halfway changes nothing, and the next one makes up for it', async () => {
  const { saver, advance, storedHash } = await start();
  const before = await storedHash();
  const original = IDBObjectStore.prototype.put;
  const put = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (value, key) {
    if (key[0] === 'state') throw new DOMException('full', 'QuotaExceededError');
    return original.call(this, value, key);
  });
  await advance(3000);
  put.mockRestore();
  expect(saver.status).toEqual({ kind: 'failed', message: expect.stringContaining('storage is full') });
  expect(await storedHash()).toBe(before);
  const after = await advance(1);
  expect(await storedHash()).toBe(after);
});

test('of two tabs on one project, the second to save is refused', async () => {
  const { projects, advance, storedHash } = await start();
  const other = await projects.load('a');
  const hash = await advance(100);
  await expect(projects.save(other.info, other.checkpoint)).rejects.toThrow('Another tab');
  expect(await storedHash()).toBe(hash);
});

test('renaming survives a save, and deleting leaves other projects whole', async () => {
  const first = await start('a');
  const second = await start('ab', first.projects);
  await first.projects.rename('ab', ' kept ');
  const hash = await second.advance(10);
  await first.projects.remove('a');
  expect((await first.projects.list()).map((info) => info.name)).toEqual(['kept']);
  expect(await second.storedHash()).toBe(hash);
  await first.advance(1);
  expect(first.saver.status.message).toContain('deleted');
  await expect(first.projects.rename('ab', ' ')).rejects.toThrow('needs a name');
});

test('a project from a newer version is refused', async () => {
  const database = new Database('newer');
  await database.transact(
    'readwrite',
    (store) => void store.put({ version: 99, id: 'n', name: 'n' }, ['info', 'n']),
  );
  await expect(new Projects(database).load('n')).rejects.toThrow('newer SMR Lab');
});
