// Answers a request from a folder. It looks at the folder anew each time, because a build may replace it at any moment.

import type { ReadStream } from 'node:fs';
import { STATUS_CODES, type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import send from 'send';

/** What `send` says of a badly encoded path, and of one that leads out of the folder. Neither names a file. */
const BAD_PATH_STATUSES = [400, 403];

function refuse(response: ServerResponse, status: number, headers: OutgoingHttpHeaders = {}): void {
  if (response.headersSent) return void response.destroy();
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  response
    .writeHead(status, { ...headers, 'Content-Type': 'text/plain', 'Cache-Control': 'no-store' })
    .end(`${STATUS_CODES[status]}\n`);
}

export function serveFile(folder: string, request: IncomingMessage, response: ServerResponse): void {
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return refuse(response, 405, { Allow: 'GET, HEAD' });
  // A proxy may send the whole address, with its host.
  const path = (request.url ?? '').replace(/^https?:\/\/[^/?]*|\?.*/gi, '') || '/';
  response.setHeader('Cache-Control', 'no-cache');
  send(request, path, { root: folder, extensions: ['html'] })
    .on('directory', () => refuse(response, 404))
    .on('error', ({ status, headers }: { status: number; headers?: OutgoingHttpHeaders }) =>
      refuse(response, BAD_PATH_STATUSES.includes(status) ? 404 : status, headers),
    )
    .on('stream', (file: ReadStream) =>
      // If the file has become shorter, the client must not wait for the rest.
      file.on(
        'end',
        () => file.bytesRead < Number(response.getHeader('Content-Length')) && response.destroy(),
      ),
    )
    .pipe(response);
}
