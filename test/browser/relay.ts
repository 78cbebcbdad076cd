import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Stands between a browser and the server, as a mobile network does, and fails as one. */
export async function startRelay(port) {
  const sockets = new Set();
  let isUp = true;
  const server = createServer((browser) => {
    if (!isUp) return browser.destroy();
    const pair = [browser, connect(port, '127.0.0.1')];
    pair.forEach((socket, side) => {
      const other = pair[1 - side];
      sockets.add(socket);
      socket.on('error', () => other.destroy()).on('close', () => sockets.delete(socket));
      socket.pipe(other);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const relay = {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Closes every connection and refuses new ones. */
    cut() {
      isUp = false;
      sockets.forEach((socket) => socket.destroy());
    },
    restore() {
      isUp = true;
    },
    /** The open connections pass nothing more, and do not close. New ones are refused. */
    stall() {
      isUp = false;
      sockets.forEach((socket) => socket.unpipe().pause());
    },
    async close() {
      relay.cut();
      await once(server.close(), 'close');
    },
  };
  return relay;
}
