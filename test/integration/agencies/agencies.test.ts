import './server';

// One server serves these in turn, as a start costs more than most of them.
describe('recipients', () => void jest.requireActual('./recipients.suite'));
describe('copies and archives', () => void jest.requireActual('./copies.suite'));
describe('the list of deliveries', () => void jest.requireActual('./reports.suite'));
describe('alert channels', () => void jest.requireActual('./channels.suite'));
describe('alerts', () => void jest.requireActual('./alerts.suite'));
describe('alerts across restarts', () => void jest.requireActual('./alert-restarts.suite'));
