import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { postRequest } from '../../functions/aws/post-request.js';

const OK = 'HTTP/1.1 200 OK\r\nX-Mark: A\r\n';
const SIZED = `${OK}Content-Length: 3\r\n\r\né!`;

/** Posts to a server that answers each request in this way. Gives the outcomes, and how many connections it took. */
async function postTo(answer, times = 2) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.setNoDelay());
    socket.on('data', (text) => text.includes('the end') && answer(socket)).on('error', () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const headers = { host: 'test', 'content-length': '7' };
  const request = {
    protocol: 'http:',
    hostname: '127.0.0.1',
    port: server.address().port,
    path: '/',
    headers,
  };
  const outcomes = [];
  for (let i = 0; i < times; i++) {
    outcomes.push(
      await postRequest(request, Buffer.from('the end')).then(
        ({ response }) => `${response.statusCode} ${response.headers['x-mark']} ${response.body}`,
        ({ code }) => code,
      ),
    );
    await sleep(100);
  }
  for (const socket of sockets) socket.destroy();
  server.close();
  return { outcomes, connections: sockets.length };
}

async function trickle(socket) {
  for (const byte of Buffer.from(SIZED)) {
    socket.write(Buffer.of(byte));
    await sleep(1);
  }
}

test.each([
  ['has a length', (socket) => socket.write(SIZED), 1],
  ['comes a byte at a time', trickle, 1],
  [
    'is chunked',
    (socket) => socket.write(`${OK}Transfer-Encoding: chunked\r\n\r\n2\r\né\r\n1\r\n!\r\n0\r\n\r\n`),
    1,
  ],
  ['says that it is the last', (socket) => socket.write(SIZED.replace('\r\n', '$&Connection: close\r\n')), 2],
  ['ends with its connection', (socket) => socket.end(`${OK}\r\né!`), 2],
  ['is followed by the end of its connection', (socket) => socket.end(SIZED), 2],
  ['is followed by one too many', (socket) => socket.write(SIZED + SIZED.replace('200', '500')), 2],
])('it reads a reply that %s', async (_, answer, connections) => {
  expect(await postTo(answer)).toEqual({ outcomes: ['200 A é!', '200 A é!'], connections });
});

test.each([
  ['is cut short', (socket) => socket.end(SIZED.slice(0, -1))],
  ['never comes', (socket) => socket.resetAndDestroy()],
  ['is no HTTP', (socket) => socket.write('hello\r\n')],
])('a reply that %s is a fault that the SDK tries again', async (_, answer) => {
  expect(await postTo(answer)).toEqual({ outcomes: ['ECONNRESET', 'ECONNRESET'], connections: 2 });
});
