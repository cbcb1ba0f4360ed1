// Node's HTTP client builds two streams for each request, and the SDK adds three timers. For batches of ten
// small messages that was a quarter of all the CPU, so their first tries go over plain kept-alive sockets.
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { HTTPParser } from 'http-parser-js';
import { TIMEOUTS } from './client-settings.js';

/** A signed request with no query, as the SDK holds it. Its headers include `host` and `content-length`. */
interface SignedRequest {
  protocol: string;
  hostname: string;
  port?: number;
  path: string;
  headers: Record<string, string>;
}

/** What the SDK's request handler gives, with the body read. */
export interface Exchange {
  response: { statusCode: number; headers: Record<string, string>; body: Buffer };
}

const idleByOrigin = new Map<string, Connection[]>();

/** Sends a request once. Each that is under way has a connection of its own, so the caller bounds their number. */
export function postRequest(request: SignedRequest, body: Buffer): Promise<Exchange> {
  const origin = `${request.protocol}${request.hostname}:${request.port}`;
  let idle = idleByOrigin.get(origin);
  if (!idle) idleByOrigin.set(origin, (idle = []));
  return (idle.pop() ?? new Connection(request, idle)).post(request, body);
}

class Connection {
  private readonly socket: Socket;
  private readonly parser = new HTTPParser(HTTPParser.RESPONSE);
  private waiting: { resolve(exchange: Exchange): void; reject(error: Error): void } | undefined;

  constructor(
    { protocol, hostname, port }: SignedRequest,
    private readonly idle: Connection[],
  ) {
    const host = hostname.replace(/^\[|\]$/g, '');
    const socket = (this.socket =
      protocol === 'https:'
        ? connectSecurely({ host, port: port ?? 443, servername: isIP(host) ? undefined : host })
        : connect({ host, port: port ?? 80 }));
    socket.setNoDelay().setTimeout(TIMEOUTS.connectionTimeout);
    socket.once('connect', () => socket.setTimeout(TIMEOUTS.socketTimeout));
    // The SDK knows these names and codes for faults that are worth another try.
    socket.on('timeout', () => this.close(fault('The connection was silent for too long.', 'ETIMEDOUT')));
    socket.on('error', (error) => this.close(error));
    socket.on('end', () => {
      this.parser.finish();
      this.close(fault('The connection was closed.', 'ECONNRESET'));
    });
    socket.on('data', (chunk: Buffer) => {
      const outcome = this.waiting ? this.parser.execute(chunk) : new Error('It answered no request.');
      if (typeof outcome !== 'number') this.close(fault(`Bad reply: ${outcome.message}`, 'ECONNRESET'));
    });
    this.readReplies();
  }

  post({ path, headers }: SignedRequest, body: Buffer): Promise<Exchange> {
    const { socket } = this;
    let head = `POST ${path} HTTP/1.1\r\n`;
    for (const name in headers) head += `${name}: ${headers[name]}\r\n`;
    socket.ref().cork();
    socket.write(`${head}connection: keep-alive\r\n\r\n`, 'latin1');
    socket.write(body);
    socket.uncork();
    return new Promise((resolve, reject) => (this.waiting = { resolve, reject }));
  }

  private readReplies(): void {
    const { parser, socket } = this;
    let head = { statusCode: 0, headers: [] as string[], shouldKeepAlive: false };
    let chunks: Buffer[] = [];
    parser[HTTPParser.kOnHeadersComplete] = (info) => {
      head = info;
      chunks = [];
    };
    parser[HTTPParser.kOnBody] = (chunk, from, length) => chunks.push(chunk.subarray(from, from + length));
    parser[HTTPParser.kOnMessageComplete] = () => {
      const headers: Record<string, string> = {};
      for (let i = 0; i < head.headers.length; i += 2)
        headers[head.headers[i]!.toLowerCase()] = head.headers[i + 1]!;
      const body = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
      const { waiting } = this;
      this.waiting = undefined;
      waiting?.resolve({ response: { statusCode: head.statusCode, headers, body } });
      // A server may refuse a request before it has read all of it.
      if (!waiting || !head.shouldKeepAlive || socket.writableLength > 0) return this.close();
      socket.unref();
      this.idle.push(this);
    };
  }

  private close(error?: Error): void {
    const at = this.idle.indexOf(this);
    if (at >= 0) this.idle.splice(at, 1);
    this.socket.destroy();
    if (error) this.waiting?.reject(error);
    this.waiting = undefined;
  }
}

function fault(message: string, code: string): Error {
  return Object.assign(new Error(message), { name: 'TimeoutError', code });
}
