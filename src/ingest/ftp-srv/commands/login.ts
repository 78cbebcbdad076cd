import { explainServerSide } from '../../failures';
import { SignedInUploader } from '../../signed-in-uploader';
import { FtpError } from '../replies';
import type { Handler } from '../session';

const FEATURES = [
  'AUTH TLS',
  'EPRT',
  'EPSV',
  'MDTM',
  'MFMT',
  'MLST type*;size*;modify*;',
  'PASV',
  'PBSZ',
  'PROT',
  'REST STREAM',
  'SIZE',
  'TVFS',
  'UTF8',
];

/** ftp-srv's own handler, for the commands that it gets right. */
function stock(directive: string): Handler {
  return async ({ connection }, argument) => {
    await connection.commands.handle({ directive, arg: argument.trim(), flags: [] });
    return undefined;
  };
}

export const LOGIN_COMMANDS: Record<string, Handler> = {
  async USER(session, name) {
    if (name === '') throw new FtpError(501, 'USER needs a name');
    if (session.context.requireTls && !session.tls) {
      const reason = 'This server requires TLS; choose FTPS (explicit TLS) in your client';
      session.context.services.noteRefusedLogin(name, session.address, reason);
      throw new FtpError(534, reason);
    }
    await session.setUser(undefined);
    session.loginName = name;
    return { code: 331, text: 'Send your FTP password' };
  },

  async PASS(session, password) {
    const { loginName, address, context } = session;
    if (loginName === undefined) throw new FtpError(503, 'Send USER first');
    session.loginName = undefined;
    const login = await context.services
      .logIn(loginName, password, address)
      .catch((error: unknown) => {
        const failure = explainServerSide(error);
        // Any other reply would tell a camera that its password is wrong.
        throw failure.retryable
          ? new FtpError(421, failure.message, { cause: failure.cause })
          : failure;
      });
    await session.setUser(new SignedInUploader(context, login, address));
    return { code: 230, text: 'Logged in' };
  },

  OPTS(session, argument) {
    if (/^MLST\b/i.test(argument)) return { code: 200, text: 'MLST OPTS type;size;modify;' };
    const option = /^UTF-?8(?: +(ON|OFF|NLST))? *$/i.exec(argument);
    if (!option) throw new FtpError(501, 'The options are UTF8 ON, UTF8 OFF and MLST');
    session.isLegacy = option[1]?.toUpperCase() === 'OFF';
    return { code: 200, text: `Names are sent as ${session.isLegacy ? 'cp1252' : 'UTF-8'}` };
  },

  HELP({ commands }) {
    const verbs = Object.keys({ ...commands.beforeLogin, ...commands.afterLogin });
    return { code: 214, text: 'These commands are offered', details: [verbs.sort().join(' ')] };
  },

  FEAT: () => ({ code: 211, text: 'Features', details: FEATURES }),
  QUIT: () => ({ code: 221, text: 'Goodbye' }),
  NOOP: stock('NOOP'),
  SYST: stock('SYST'),
};

export const SETTING_COMMANDS: Record<string, Handler> = {
  TYPE(session, argument) {
    const type = argument.trim().toUpperCase();
    if (!/^(?:I|L ?8|A(?: N)?)$/.test(type)) throw new FtpError(504, 'The types are I and A');
    session.isTextMode = type.startsWith('A');
    return { code: 200, text: `Type is ${type}` };
  },

  /** Some cameras give up on the 202 that the standard allows. */
  ALLO: () => ({ code: 200, text: 'Go ahead' }),
  MODE: stock('MODE'),
  STRU: stock('STRU'),
};
