import { sharedServer, TIMINGS } from '../../support/imagebundle';
import { smtpServer } from '../../support/smtp';

export const ALERT_TIMINGS = {
  ...TIMINGS,
  alertGatherMs: 300,
  alertDownMs: 1500,
  alertCheckMs: 500,
};

export const smtp = smtpServer();
const settings = { TEST_TIMINGS: JSON.stringify(ALERT_TIMINGS), ALLOW_PRIVATE_DESTINATIONS: true };
beforeAll(() => void Object.assign(settings, smtp.settings));
export const server = sharedServer(settings);
server.env = smtp.env;
