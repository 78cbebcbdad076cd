import { cloudStorage } from '../../support/cloud';
import { sharedServer } from '../../support/imagebundle';
import { smtpServer } from '../../support/smtp';

export const smtp = smtpServer({ mostBytes: 300_000 });
export const cloud = cloudStorage();
const settings = {
  ALLOW_PRIVATE_DESTINATIONS: true,
  RCLONE_CONFIG: cloud.config,
  LOG_LEVEL: 'debug',
};
beforeAll(() => void Object.assign(settings, smtp.settings));
export const server = sharedServer(settings);
server.env = smtp.env;

/** Stands where a bundle's maker expects an agency. */
export const outlet = (destination_type, more = {}) => ({
  settings: { destination_type, ...more },
});
export const withSettings = ({ settings }, more) => ({ settings: { ...settings, ...more } });
export const inMs = (ms) => new Date(Date.now() + ms).toISOString();
export const HOUR = 3_600_000;
