import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { InputError, messageOf, quote } from '../core/base/errors.ts';
import { serveFile } from './serve-files.ts';

const DEFAULT_PORT = 5173;
/** Beside the built command, in dist. */
const APP_FOLDER = fileURLToPath(new URL(/* @vite-ignore */ '../app', import.meta.url));

async function serve(options: { port: string; host: string }): Promise<void> {
  const port = /^\d+$/.test(options.port) ? Number(options.port) : NaN;
  if (!(port <= 65535))
    throw new InputError(`--port: ${quote(options.port)} is not a number from 0 to 65535`);
  const server = createServer((request, response) => serveFile(APP_FOLDER, request, response));
  try {
    await once(server.listen(port, options.host), 'listening');
  } catch (error) {
    // Projects are stored by origin, so moving to another port unasked would seem to lose them.
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      isTaken
        ? `port ${port} is in use; choose another with --port`
        : `cannot listen on ${options.host}: ${messageOf(error)}`,
    );
  }
  const bound = server.address() as AddressInfo;
  const host =
    bound.address === '127.0.0.1'
      ? 'localhost'
      : bound.family === 'IPv6'
        ? `[${bound.address}]`
        : bound.address;
  process.stdout.write(`SMR Lab is at http://${host}:${bound.port}/\n`);
}

export function serveCommand(): Command {
  return new Command('serve')
    .description('serve the built app')
    .option('--port <n>', 'the port; 0 for any free one', String(DEFAULT_PORT))
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .action(serve);
}
