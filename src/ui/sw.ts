// The service worker, which keeps a copy of the app for use without a network.
// A new one takes over at once and drops the old copy: an open tab holds its own files (store/downloads.ts).

import { PrecacheController, type PrecacheEntry } from 'workbox-precaching';

// TypeScript cannot have a service worker's types beside the page's, so these are the few that are used.
type WorkerEvent = Event & {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
};
declare const self: {
  /** The build puts the list of its files here. */
  __WB_MANIFEST: PrecacheEntry[];
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(): Promise<unknown[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
/** Tabs of version 0.1.0 load their parts only when they need them, so its copy stays while any tab is open. */
const FIRST_VERSION_CACHE = `workbox-precache-v2-${scope}`;

const copy = new PrecacheController({ cacheName: `smrlab-${scope}` });
copy.addToCacheList(self.__WB_MANIFEST);

async function dropUnusedCopy(): Promise<void> {
  if ((await self.clients.matchAll()).length === 0) await caches.delete(FIRST_VERSION_CACHE);
}

/** With a network the page is always the server's, so a reload gives the newest version. */
async function answerPage(request: Request): Promise<Response> {
  return fetch(request).catch(async () => (await copy.matchPrecache('index.html')) ?? Response.error());
}

async function answerFile(request: Request): Promise<Response> {
  return (
    (await copy.matchPrecache(request)) ??
    (await caches.match(request, { cacheName: FIRST_VERSION_CACHE, ignoreVary: true })) ??
    fetch(request)
  );
}

self.addEventListener('install', (event) =>
  event.waitUntil(Promise.all([copy.install(event), self.skipWaiting()])),
);
self.addEventListener('activate', (event) =>
  event.waitUntil(Promise.all([copy.activate(event), self.clients.claim()])),
);
self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET') return;
  if (request.mode !== 'navigate') return event.respondWith(answerFile(request));
  event.waitUntil(dropUnusedCopy());
  event.respondWith(answerPage(request));
});
