import { writeFile } from 'node:fs/promises';
import { messageOf, systemCodeOf } from '../../common/errors';
import { encode } from './encode';
import type { Answer, Order } from './orders';

async function carryOut({ source, size, target }: Order): Promise<Answer> {
  try {
    await writeFile(target, await encode(source, size), { mode: 0o600, flush: true });
    return {};
  } catch (error) {
    return { message: messageOf(error).replaceAll(source, 'the file'), code: systemCodeOf(error) };
  }
}

process.on(
  'message',
  (order: Order) => void carryOut(order).then((answer) => process.send?.(answer)),
);
// Ctrl-C reaches the whole group, and the server decides when its transfers end.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
// Not `exit`, which would wait for libvips.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
