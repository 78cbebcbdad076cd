import { join } from 'node:path';
import { gallerySender } from '../delivery/gallery/sender';
import { Mailer } from '../delivery/mail/mailer';
import { mailSender } from '../delivery/mail/sender';
import { Rclone } from '../delivery/rclone/program';
import { RcloneSender } from '../delivery/rclone/sender';
import { senderForAll } from '../delivery/senders';
import type { Courier, Sender, Target } from '../delivery/types';
import { Galleries } from '../files/galleries';
import { Resizer } from '../files/resizing/resizer';
import { STAGING_FOLDER, type Staging } from '../files/staging/staging';
import type { Settings } from './settings';

export interface Senders {
  sender: Sender<Target>;
  mailer: Mailer;
  rclone: Rclone;
  galleries: Galleries;
  resizer: Resizer;
}

/** Every way out. */
export function createSenders({
  settings,
  courier,
  staging,
}: {
  settings: Settings;
  courier: Courier;
  staging: Staging;
}): Senders {
  const { SMTP_URL: url, MAIL_FROM: from, DATA_DIR } = settings;
  const mailer = new Mailer(url && from ? { url, from } : undefined);
  const rclone = new Rclone(settings.RCLONE_CONFIG);
  const resizer = new Resizer();
  const galleries = new Galleries(DATA_DIR, {
    resizer,
    disk: { requireReserve: () => staging.disk.requireReserve() },
  });
  const sender = senderForAll({
    server: courier,
    gallery: gallerySender(galleries),
    mail: mailSender(mailer),
    rclone: new RcloneSender(rclone, join(DATA_DIR, STAGING_FOLDER)),
  });
  return { sender, mailer, rclone, galleries, resizer };
}
