import { factsLine, formatTime, parseTime } from '../listing';
import { FtpError } from '../replies';
import type { Handler } from '../session';

const quoted = (path: string): string => `"${path.replaceAll('"', '""')}"`;

const printFolder: Handler = ({ folder }) => ({
  code: 257,
  text: `${quoted(folder)} is the current folder`,
});

const changeFolder: Handler = async (session, name) => {
  const path = session.pathOf(name === '' || name === '~' ? '/' : name);
  const home = await session.uploader.homeWith(path);
  await home.folder(path);
  session.folder = path;
  return { code: 250, text: `Now in ${path}` };
};

const goUp: Handler = (session, _argument, signal) => changeFolder(session, '..', signal);

/** Succeeds for a folder that exists: cameras make theirs before each picture. */
const makeFolder: Handler = async (session, name) => {
  const path = session.pathOf(name);
  const home = await session.uploader.homeWith(path);
  await home.makeFolder(path).catch(async (error: unknown) => {
    await session.uploader.log.refusedStep(path, error);
    throw error;
  });
  return { code: 257, text: `${quoted(path)} is ready` };
};

const removeFolder: Handler = async (session, name) => {
  const home = await session.uploader.home();
  await home.removeFolder(session.pathOf(name));
  return { code: 250, text: 'Removed' };
};

export const FILE_COMMANDS: Record<string, Handler> = {
  PWD: printFolder,
  XPWD: printFolder,
  CWD: changeFolder,
  XCWD: changeFolder,
  CDUP: goUp,
  XCUP: goUp,
  MKD: makeFolder,
  XMKD: makeFolder,
  RMD: removeFolder,
  XRMD: removeFolder,

  async DELE(session, name) {
    await session.uploader.remove(session.pathOf(name));
    return { code: 250, text: 'Deleted' };
  },

  async RNFR(session, name) {
    session.renameFrom = undefined;
    const path = session.pathOf(name);
    await session.uploader.checkRenamable(path);
    session.renameFrom = path;
    return { code: 350, text: 'Send RNTO' };
  },

  async RNTO(session, name) {
    const from = session.renameFrom;
    session.renameFrom = undefined;
    if (from === undefined) throw new FtpError(503, 'Send RNFR first');
    return { code: 250, text: await session.uploader.rename(from, session.pathOf(name)) };
  },

  async SIZE(session, name) {
    const { uploader } = session;
    const size = await uploader.view.sizeOf(await uploader.home(), session.pathOf(name));
    return { code: 213, text: String(size) };
  },

  async MDTM(session, name) {
    const home = await session.uploader.home();
    const { modified } = await session.uploader.view.withoutSizes((view) =>
      view.entry(home, session.pathOf(name)),
    );
    return { code: 213, text: formatTime(modified) };
  },

  async MFMT(session, argument) {
    const [stamp = ''] = argument.split(' ', 1);
    const name = argument.slice(stamp.length + 1);
    const time = parseTime(stamp);
    if (!time) throw new FtpError(501, 'MFMT needs a time as YYYYMMDDHHMMSS, then a name');
    const home = await session.uploader.home();
    await home.setModified(session.pathOf(name), time);
    return { code: 213, text: `Modify=${formatTime(time)}; ${name}` };
  },

  async MLST(session, name) {
    const path = session.pathOf(name || '.');
    const home = await session.uploader.home();
    const entry = await session.uploader.view.entry(home, path);
    return { code: 250, text: 'Listing', details: [factsLine({ ...entry, name: path })] };
  },
};
