import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { type ByteSource, memorySource, readBytes } from '../common/bytes.js';
import { UsageError } from '../common/errors.js';
import type { ListedLayer } from '../viewer/page/listing.js';

interface ServedLayer {
  name: string;
  source: ByteSource;
}

interface ServeOptions {
  /** Any free port by default. */
  port?: number;
  /** Where the built page is. */
  pageFolder?: URL;
}

interface MapServer {
  url: string;
  close(): Promise<void>;
}

interface Resource {
  type: string;
  source: ByteSource;
}

const ADDRESS = '127.0.0.1';
const PIECE = 1 << 20;

/** A site that points its own name at this machine sends that name. Any port passes, so that `ssh -L` works. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const PAGE_FILES = [
  { path: '/', name: 'index.html', type: 'text/html; charset=utf-8' },
  { path: '/page.js', name: 'page.js', type: 'text/javascript; charset=utf-8' },
  { path: '/page.css', name: 'page.css', type: 'text/css; charset=utf-8' },
  { path: '/icon.svg', name: 'icon.svg', type: 'image/svg+xml' },
];

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

/** Serves the map's page and `layers`, and nothing else, to this machine only. */
export async function serveMap(layers: readonly ServedLayer[], options: ServeOptions = {}): Promise<MapServer> {
  const { port = 0, pageFolder = new URL('../page/', import.meta.url) } = options;
  const resources = listResources(layers, pageFolder);
  const server = createServer((request, response) => respond(request, response, resources));
  try {
    await once(server.listen(port, ADDRESS), 'listening');
  } catch (error) {
    throw explainPort(error as NodeJS.ErrnoException, port);
  }
  return {
    url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** Everything that can be asked for, by its exact path. No request ever names a path on disk. */
function listResources(layers: readonly ServedLayer[], pageFolder: URL): Map<string, Resource> {
  const resources = new Map<string, Resource>();
  for (const { path, name, type } of PAGE_FILES) {
    resources.set(path, { type, source: memorySource(name, readFileSync(new URL(name, pageFolder))) });
  }
  const listing = layers.map(({ name, source }, index): ListedLayer => {
    const url = `layers/${index}`;
    resources.set(`/${url}`, { type: 'application/vnd.apache.arrow.file', source });
    return { name, url, size: source.size };
  });
  const json = new TextEncoder().encode(JSON.stringify(listing));
  return resources.set('/layers.json', { type: 'application/json', source: memorySource('layers.json', json) });
}

function respond(request: IncomingMessage, response: ServerResponse, resources: Map<string, Resource>): void {
  const { method, headers, url = '' } = request;
  const resource = resources.get(url.split('?')[0]);
  if (!LOOPBACK_HOST.test(headers.host ?? '')) {
    refuse(response, 403, `Open this map at ${ADDRESS} or localhost.`);
  } else if (method !== 'GET' && method !== 'HEAD') {
    refuse(response.setHeader('Allow', 'GET, HEAD'), 405, 'This map can only be read.');
  } else if (!resource) {
    refuse(response, 404, 'Not found.');
  } else {
    response.writeHead(200, { ...HEADERS, 'Content-Type': resource.type, 'Content-Length': resource.source.size });
    // A closed tab or a failed read cuts this response short, which the page reports. The server carries on.
    pipeline(method === 'HEAD' ? [] : pieces(resource.source), response).catch(() => response.destroy());
  }
}

function* pieces(source: ByteSource): Generator<Uint8Array> {
  for (let offset = 0; offset < source.size; offset += PIECE) yield readBytes(source, offset, PIECE);
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
}

function explainPort(error: NodeJS.ErrnoException, port: number): Error {
  const cure = 'choose another with --port, or leave --port out to take any free one';
  if (error.code === 'EADDRINUSE') return new UsageError(`port ${port} is in use; ${cure}`);
  if (error.code === 'EACCES') return new UsageError(`you may not listen on port ${port}; ${cure}`);
  if (error.code === 'ERR_SOCKET_BAD_PORT') return new UsageError(`port ${port} is not from 0 to 65535; ${cure}`);
  return error;
}
