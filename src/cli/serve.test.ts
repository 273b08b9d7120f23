import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, beforeEach, expect, test } from 'vitest';
import { scratchFolder } from './testing/smrlab.ts';

// A copy of the command, so that the tests can rebuild the app beside it.
const path = scratchFolder(afterAll);
cpSync('dist/cli', path('cli'), { recursive: true });
symlinkSync(resolve('node_modules'), path('node_modules'), 'junction');
path('package.json', '{ "type": "module" }');

const DIGITS = '0123456789'.repeat(10);
let server, port;

function build(files) {
  rmSync(path('app'), { recursive: true, force: true });
  mkdirSync(path('app/assets'), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(path(`app/${name}`), content);
}

async function begin(path, options = {}) {
  const [response] = await once(request({ host: '127.0.0.1', port, path, ...options }).end(), 'response');
  return response;
}

async function ask(path, options) {
  const response = await begin(path, options);
  return { status: response.statusCode, ...response.headers, body: await text(response) };
}

beforeEach(async () => {
  build({ 'index.html': 'first', 'assets/a.js': DIGITS, empty: '', large: Buffer.alloc(32 << 20) });
  server = spawn(process.execPath, [path('cli/smrlab.js'), 'serve', '--port', '0']);
  [, port] = /localhost:(\d+)/.exec(String(await once(server.stdout, 'data')));
});

afterEach(() => void server.kill());

test('each range gets its bytes, the whole file or a refusal', async () => {
  const refused = { status: 416, 'content-range': 'bytes */100' };
  for (const [range, answer] of [
    ['bytes=50-10', refused],
    ['bytes=100-', refused],
    ['bytes=-0', refused],
    ['bytes=0-0', { status: 206, body: '0', 'content-range': 'bytes 0-0/100' }],
    ['bytes=-3', { status: 206, body: '789' }],
    ['bytes=98-5000', { status: 206, body: '89', 'content-range': 'bytes 98-99/100' }],
    ['bytes=0-1,5-6', { status: 200, body: DIGITS }],
    ['bytes=', { status: 200, body: DIGITS }],
    ['lines=1-2', { status: 200, body: DIGITS }],
  ])
    expect(await ask('/assets/a.js', { headers: { range } }), range).toMatchObject(answer);
  expect(await ask('/empty', { headers: { range: 'bytes=0-' } })).toMatchObject({ status: 416 });
  expect(await ask('/empty')).toMatchObject({ status: 200, body: '' });
});

test('HEAD gives the headers of GET, and other methods are refused', async () => {
  expect(await ask('/assets/a.js', { method: 'HEAD' })).toMatchObject({
    status: 200,
    'content-length': '100',
    'content-type': expect.stringContaining('javascript'),
    'cache-control': 'no-cache',
    body: '',
  });
  for (const method of ['POST', 'PUT', 'DELETE', 'OPTIONS'])
    expect(await ask('/', { method }), method).toMatchObject({ status: 405, allow: 'GET, HEAD' });
});

test('an address that names no file is not found, and a query is ignored', async () => {
  const odd = ['/%', '/%E0%A4%A', '/%00', '/assets', '/assets/', '/empty/x', `/${'x'.repeat(5000)}`];
  for (const address of odd) expect([address, (await ask(address)).status]).toEqual([address, 404]);
  for (const address of ['/?a=%', '//', '/index', '/index.html?a'])
    expect(await ask(address), address).toMatchObject({ status: 200, body: 'first' });
});

test('it goes on after a client hangs up', async () => {
  (await begin('/large')).destroy();
  expect((await ask('/large')).body).toHaveLength(32 << 20);
});

test('a download is broken off when its file is cut short', async () => {
  const response = await begin('/large');
  writeFileSync(path('app/large'), 'short');
  await expect(text(response)).rejects.toThrow('aborted');
  expect(await ask('/large')).toMatchObject({ body: 'short' });
});

test('it serves a new build, and goes on while there is none', async () => {
  const headers = { 'if-none-match': (await ask('/')).etag };
  expect(await ask('/', { headers })).toMatchObject({ status: 304 });
  rmSync(path('app'), { recursive: true });
  expect(await ask('/')).toMatchObject({ status: 404 });
  build({ 'index.html': 'the second', 'assets/b.js': 'new' });
  expect(await ask('/assets/a.js')).toMatchObject({ status: 404 });
  expect(await ask('/assets/b.js')).toMatchObject({ status: 200, body: 'new' });
  expect(await ask('/', { headers })).toMatchObject({ status: 200, body: 'the second' });
});
