import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { waitFor } from './wait';

/** Call at the top of a test file. A receiver is a test double of a webhook, ntfy or Slack: it keeps what it is posted. */
export function alertReceivers() {
  const servers = [];
  afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));
  return async function openReceiver() {
    const server = createServer(async (request, response) => {
      const raw = await text(request);
      const { status, headers } = receiver;
      const post = { path: request.url, headers: request.headers, raw, body: JSON.parse(raw) };
      (status === 200 ? receiver.posts : receiver.refused).push(post);
      if (status !== null) response.writeHead(status, headers).end('private words');
    });
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const receiver = {
      url: `http://127.0.0.1:${server.address().port}`,
      /** What it answers. Null is silence. */
      status: 200,
      headers: {},
      posts: [],
      refused: [],
      types: () => receiver.posts.map(({ body }) => body.type),
      /** The first post of this type, once it has come. */
      first: (type) =>
        waitFor(() => receiver.posts.find(({ body }) => body.type === type), `an alert of ${type}`),
    };
    return receiver;
  };
}
