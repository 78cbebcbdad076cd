import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const HOST = '127.0.0.1';
export const DISTANT_HOST = '127.0.0.2';
const PASSIVE_PORT = /(?<=\(\|\|\|)\d+/;

/**
 * Stands before an FTP server and its data ports, and holds every byte for half a round trip.
 * Bandwidth is not limited. Gives the port to dial, on `DISTANT_HOST`.
 */
export function delayingProxy(serverPort, roundTripMs, onConnection) {
  const dataProxies = new Map();
  async function withDataProxy(replies) {
    const text = replies.toString('latin1');
    const [port] = PASSIVE_PORT.exec(text) ?? [];
    if (!port) return replies;
    if (!dataProxies.has(port))
      dataProxies.set(port, await relay(Number(port), roundTripMs, onConnection));
    return text.replace(PASSIVE_PORT, dataProxies.get(port));
  }
  return relay(serverPort, roundTripMs, onConnection, withDataProxy);
}

async function relay(port, roundTripMs, onConnection, changeReplies) {
  const options = { noDelay: true, allowHalfOpen: true };
  const proxy = createServer(options, (client) => {
    onConnection();
    const server = connect({ port, host: HOST, ...options });
    forward(client, server, roundTripMs / 2);
    // A server hears of a connection half a round trip after its client has it.
    setTimeout(() => forward(server, client, roundTripMs / 2, changeReplies), roundTripMs / 2);
    server.on('error', () => client.destroy());
  });
  await once(proxy.listen(0, DISTANT_HOST), 'listening');
  return proxy.address().port;
}

function forward(from, to, delayMs, change = (bytes) => bytes) {
  let last = Promise.resolve();
  const later = (step) => setTimeout(() => (last = last.then(step)), delayMs);
  from.on('data', (bytes) => later(async () => void to.write(await change(bytes))));
  from.on('end', () => later(() => void to.end()));
  from.on('error', () => to.destroy());
}
