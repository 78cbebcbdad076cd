import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';

/** Only Linux answers on all of 127.0.0.0/8. */
export const RELAY_HOST = '127.0.0.3';

/** What happens to one connection. */
export interface Fate {
  /** After this many bytes from the client, or at once if none is given. */
  afterBytes?: number;
  /**
   * `close` ends both sides in good order, as a proxy that gives up does. `silence` passes nothing
   * more and closes nothing. `stall` goes on after `stallMs`, and is reset after as many bytes again.
   */
  then?: 'reset' | 'close' | 'silence' | 'stall';
  stallMs?: number;
  bytesPerSecond?: number;
  /** Called when it happens. */
  onFault?: () => void;
}

/**
 * A bad link before these ports of 127.0.0.1, under the same numbers, so that EPSV needs no
 * rewriting. The first is the control port. `fateOf` is asked for each connection.
 */
export async function startBadLink(ports: number[], fateOf: (isControl: boolean) => Fate) {
  const open = new Set();
  const faults = { reset: 0, close: 0, silence: 0, stall: 0, throttled: 0 };

  function carry(client, port) {
    const server = connect({ host: '127.0.0.1', port, allowHalfOpen: true, noDelay: true });
    const fate = fateOf(port === ports[0]);
    const reset = () =>
      [client, server].forEach((each) =>
        each.connecting || each.writableEnded ? each.destroy() : each.resetAndDestroy(),
      );
    const link = { isSilent: false, reset };
    open.add(link);
    if (fate.bytesPerSecond) faults.throttled += 1;
    let next = fate.then;
    let left = fate.then ? (fate.afterBytes ?? 0) : Infinity;

    async function strike() {
      faults[next] += 1;
      fate.onFault?.();
      if (next === 'stall') {
        [left, next] = [fate.afterBytes, 'reset'];
        return pause(fate.stallMs);
      }
      [left, link.isSilent] = [Infinity, true];
      if (next === 'reset') reset();
      if (next === 'close') [client, server].forEach((each) => each.end());
    }
    async function pass(from, to) {
      const write = (bytes) =>
        new Promise((done) => (link.isSilent ? done() : to.write(bytes, done)));
      for await (let chunk of from.iterator({ destroyOnReturn: false })) {
        if (from === client && (left -= chunk.length) < 0) {
          const at = chunk.length + left;
          await write(chunk.subarray(0, at));
          chunk = chunk.subarray(at);
          await strike();
        }
        if (fate.bytesPerSecond) await pause((chunk.length / fate.bytesPerSecond) * 1000);
        await write(chunk);
      }
      if (!link.isSilent) to.end();
    }
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      from.on('error', () => undefined);
      from.on('close', () => to.destroyed && open.delete(link));
      pass(from, to).catch(() => link.isSilent || reset());
    }
  }

  const listeners = ports.map((port) =>
    createServer({ allowHalfOpen: true, noDelay: true }, (client) => carry(client, port)).listen(
      port,
      RELAY_HOST,
    ),
  );
  await Promise.all(listeners.map((each) => once(each, 'listening')));
  return {
    faults,
    /** Every connection that is open now passes nothing more. */
    silence: () => open.forEach((link) => (link.isSilent = true)),
    /** Ends the connections that have gone silent, as a router does in the end. */
    resetSilent: () => open.forEach((link) => link.isSilent && link.reset()),
    async close() {
      open.forEach((link) => link.reset());
      await Promise.all(listeners.map((each) => once(each.close(), 'close')));
    },
  };
}

export const portsFrom = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
