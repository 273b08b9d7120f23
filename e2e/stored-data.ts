// The page's IndexedDB store as text, and back: devalue's encoding of its entries, with Blobs as bytes.

import { readFileSync } from 'node:fs';

/** Leaves the app, so that nothing else has the store open, and gives the page `window.devalue` and `window.store`. */
async function enterStore(page) {
  await page.route('**/blank', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.route('**/devalue/**', (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: readFileSync(`node_modules${new URL(route.request().url()).pathname}`),
    }),
  );
  await page.goto('/blank');
  await page.addScriptTag({
    type: 'module',
    content: "window.devalue = await import('/devalue/src/index.js')",
  });
  await page.waitForFunction(() => window.devalue);
  await page.evaluate(async () => {
    window.answer = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await window.answer(indexedDB.open('smrlab'));
    window.store = () => database.transaction('projects', 'readwrite').objectStore('projects');
  });
}

export async function readStore(page) {
  await enterStore(page);
  return page.evaluate(async () => {
    const { answer, store, devalue } = window;
    const [keys, values] = [await answer(store().getAllKeys()), await answer(store().getAll())];
    const entries = keys.map((key, i) => [key, values[i]]);
    const blobs = new Map();
    devalue.stringify(entries, { Blob: (value) => value instanceof Blob && Boolean(blobs.set(value, null)) });
    for (const blob of blobs.keys()) blobs.set(blob, await blob.arrayBuffer());
    return devalue.stringify(entries, { Blob: (value) => blobs.get(value) });
  });
}

export async function writeStore(page, text) {
  await enterStore(page);
  await page.evaluate(async (encoded) => {
    const entries = window.devalue.parse(encoded, { Blob: (bytes) => new Blob([bytes]) });
    const store = window.store();
    store.clear();
    for (const [key, value] of entries) store.put(value, key);
    await new Promise((resolve) => (store.transaction.oncomplete = resolve));
  }, text);
}
