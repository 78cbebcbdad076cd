import { isIPv4 } from 'node:net';
import { ActiveChannel, checkEndpoint, parseExtendedPort, parsePort } from '../active-channel';
import { FtpError } from '../replies';
import type { Handler, Session } from '../session';

export const DATA_CONNECTION_COMMANDS: Record<string, Handler> = {
  async PASV(session, _argument, signal) {
    const address = await session.context.passiveAddress.announcedTo(session);
    const port = await listen(session, signal);
    const numbers = [...address.split('.'), port >> 8, port & 0xff];
    return { code: 227, text: `Entering Passive Mode (${numbers.join(',')})` };
  },

  async EPSV(session, argument, signal) {
    const wanted = argument.trim().toUpperCase();
    const family = isIPv4(session.localAddress) ? '1' : '2';
    if (wanted === 'ALL') return { code: 200, text: 'EPSV ALL accepted' };
    if (wanted !== '' && wanted !== family) {
      throw new FtpError(522, `Network protocol not supported, use (${family})`);
    }
    const port = await listen(session, signal);
    return { code: 229, text: `Entering Extended Passive Mode (|||${port}|)` };
  },

  PORT: active(parsePort),
  EPRT: active(parseExtendedPort),

  /** The session has already broken off any transfer, and that has sent its own reply. */
  ABOR(session) {
    session.setChannel(undefined);
    session.restartAt = 0;
    return { code: 226, text: 'No transfer is running now' };
  },
};

function active(parse: typeof parsePort): Handler {
  return (session, argument) => {
    session.setChannel(undefined);
    const { address, localAddress, context } = session;
    const endpoint = parse(argument);
    checkEndpoint(endpoint, address);
    const client = { address, port: endpoint.port };
    session.setChannel(new ActiveChannel(client, localAddress, context.timeouts.dataConnection));
    return { code: 200, text: `Will connect to your port ${client.port}` };
  };
}

async function listen(session: Session, signal: AbortSignal): Promise<number> {
  // First, as the port that this client holds may be the only one.
  session.setChannel(undefined);
  const { passivePorts } = session.context;
  const channel = await passivePorts.lend(session.localAddress, session.address, signal);
  channel.onStranger = (refusal) => void session.noteRefusal(refusal);
  session.setChannel(channel);
  return channel.port;
}
