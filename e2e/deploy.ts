import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';

/** Puts the build in that folder as a version of its own: each file that has a hash in its name gets another name. */
export function deploy(folder, version) {
  rmSync(folder, { recursive: true, force: true });
  cpSync('dist/app', folder, { recursive: true });
  const assets = readdirSync(join(folder, 'assets'));
  const renamed = (name) => name.replace(/\.\w+$/, `-v${version}$&`);
  for (const file of ['index.html', 'sw.js', ...assets.map((name) => join('assets', name))]) {
    const text = readFileSync(join(folder, file), 'utf8').replace(/(revision"?:")/g, `$1v${version}`);
    writeFileSync(
      join(folder, file),
      assets.reduce((text, name) => text.replaceAll(name, renamed(name)), text),
    );
  }
  for (const name of assets) renameSync(join(folder, 'assets', name), join(folder, 'assets', renamed(name)));
}

/** A static server that forbids caching, so that the browser's cache cannot stand in for a file that is gone. */
export async function serveFolder(folder) {
  const server = createServer(sirv(folder, { dev: true }));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, stop: () => void server.close().closeAllConnections() };
}
