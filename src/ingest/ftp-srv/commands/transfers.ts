import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Entry, Home } from '../../home';
import type { DataLink, Direction } from '../data-link';
import { factsLine, longLine } from '../listing';
import { FtpError } from '../replies';
import type { Handler, Session } from '../session';
import { TextModeWatch } from '../text-mode';

interface Transfer {
  session: Session;
  argument: string;
  restartAt: number;
  link: DataLink | undefined;
  /** Sends the 150 and waits for the data connection. */
  connect: (direction: Direction) => Promise<Socket>;
  whyCut: () => string | undefined;
}

/** Wraps a command that uses the data connection. `run` resolves to the words of its 226. */
function transfer(run: (transfer: Transfer) => Promise<string>): Handler {
  return async (session, argument, signal) => {
    const { restartAt } = session;
    session.restartAt = 0;
    const link = session.takeLink();
    const close = (): void => link?.close();
    let stalled: string | undefined;
    const whyCut = (): string | undefined => (signal.aborted ? String(signal.reason) : stalled);
    const checkNotAborted = (): void => {
      if (signal.aborted) throw new FtpError(426, 'The transfer was aborted');
    };

    const connect = async (direction: Direction): Promise<Socket> => {
      checkNotAborted();
      if (session.context.requireTls && !session.protectsData) {
        throw new FtpError(521, 'This server requires TLS for data too; send PROT P');
      }
      if (!link) throw new FtpError(425, 'Send PASV, EPSV, PORT or EPRT first');
      // Before the connection is awaited, since some clients only open it on this reply.
      await session.reply({ code: 150, text: 'Opening the data connection' });
      const socket = await link.open(direction).finally(checkNotAborted);
      const { stall } = session.context.timeouts;
      return socket.setTimeout(stall, () => {
        stalled = `nothing came for ${stall / 1000} seconds`;
        close();
      });
    };

    signal.addEventListener('abort', close);
    const reply = await run({ session, argument, restartAt, link, connect, whyCut }).then(
      (text) => ({ code: 226, text }),
      (error: unknown) => session.failure(error),
    );
    // The reply goes first, or a client that is still sending sees only a broken connection.
    await session.reply(reply);
    close();
    return undefined;
  };
}

function store(
  { session, argument, link, connect, whyCut }: Transfer,
  resumeAt: number | 'end',
): Promise<string> {
  const textMode = session.isTextMode ? new TextModeWatch() : undefined;
  return session.uploader.store({
    path: session.pathOf(argument),
    resumeAt,
    async openSource() {
      const socket = await connect('receive');
      return textMode?.watch(socket) ?? socket;
    },
    whyCut,
    checkIntact: () => textMode?.checkIntact(),
    // Some clients never send close_notify, so its absence counts only with a second sign of a cut.
    brokeOff: ({ endsInsideImage }) =>
      link?.abruptEnd === 'inside_record' ||
      (link?.abruptEnd === 'between_records' && endsInsideImage),
  });
}

async function send(content: Readable, connect: Transfer['connect']): Promise<string> {
  try {
    await pipeline(content, await connect('send')).catch(() => {
      throw new FtpError(426, 'The transfer broke off');
    });
    return 'Sent';
  } finally {
    content.destroy();
  }
}

function listing(
  select: (home: Home, session: Session, argument: string) => Promise<Entry[]>,
  format: (entry: Entry, now: Date) => string,
): Handler {
  return transfer(async ({ session, argument, connect }) => {
    const entries = await select(await session.uploader.home(), session, argument);
    const now = new Date();
    const text = entries.map((entry) => `${format(entry, now)}\r\n`).join('');
    return send(Readable.from([session.encode(text)]), connect);
  });
}

/** Clients pass options of `ls`, such as `-la`; a file may have such a name too. */
async function selectLikeLs(
  home: Home,
  session: Session,
  argument: string,
  view = session.uploader.view,
): Promise<Entry[]> {
  const isName = argument.startsWith('-') && (await home.find(session.pathOf(argument)));
  const name = isName ? argument : argument.replace(/^(?:-[a-z]+(?: +|$))+/i, '');
  const path = session.pathOf(name || '.');
  const entry = await view.entry(home, path);
  return entry.isFolder ? view.list(home, path) : [entry];
}

export const TRANSFER_COMMANDS: Record<string, Handler> = {
  REST(session, argument) {
    if (!/^\d{1,15}$/.test(argument.trim()))
      throw new FtpError(501, 'REST needs a number of bytes');
    session.restartAt = Number(argument);
    return { code: 350, text: `Resuming at byte ${session.restartAt}` };
  },

  STOR: transfer((upload) => store(upload, upload.restartAt)),
  APPE: transfer((upload) => store(upload, upload.restartAt || 'end')),

  RETR: transfer(async ({ session, argument, restartAt, connect }) => {
    const home = await session.uploader.home();
    return session.uploader.view.download(home, session.pathOf(argument), restartAt, (content) =>
      send(content, connect),
    );
  }),

  LIST: listing(selectLikeLs, longLine),
  NLST: listing(
    (home, session, argument) =>
      session.uploader.view.withoutSizes((view) => selectLikeLs(home, session, argument, view)),
    ({ name }) => name,
  ),
  MLSD: listing(
    (home, session, name) => session.uploader.view.list(home, session.pathOf(name || '.')),
    factsLine,
  ),
};
