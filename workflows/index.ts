export { processPicture } from './process-picture';
export { sendAlerts } from './send-alerts';
