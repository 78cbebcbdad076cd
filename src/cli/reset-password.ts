import { existsSync } from 'node:fs';
import { pino } from 'pino';
import { loadEnvironment } from '../server/env-file';
import { readSettings } from '../server/settings';
import { eventLogPath, openStores } from '../server/stores';
import { StartupError } from '../common/errors';
import { openStreams } from '../application/log/streams';
import { refuseHalfCopiedLog } from './maintenance/unfinished';
import { resetPassword as reset } from '../application/users/commands';
import { generatePassword } from '../application/users/passwords';

export async function resetPassword(
  username: string,
  given: string | undefined,
  options: { ftp?: boolean },
): Promise<void> {
  const settings = readSettings(loadEnvironment().env);
  await refuseHalfCopiedLog(settings);
  if (!settings.EVENTSTORE_URL && !existsSync(eventLogPath(settings.DATA_DIR))) {
    throw new StartupError(
      `${settings.DATA_DIR} holds no ImageBundle data; set IMAGEBUNDLE_DATA_DIR`,
    );
  }
  const stores = await openStores(settings, pino({ enabled: false }));
  try {
    const password = given ?? generatePassword();
    const user = await reset(
      openStreams(stores.events),
      username,
      password,
      options.ftp ? 'ftp' : 'api',
    );
    const whose = options.ftp
      ? `FTP password of ${user.ftp_username}`
      : `desk password of ${user.username}`;
    console.log(
      given === undefined ? `The ${whose} is now: ${password}` : `The ${whose} has been changed.`,
    );
  } finally {
    await stores.close();
  }
}
