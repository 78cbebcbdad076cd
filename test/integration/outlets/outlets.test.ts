import './server';

// One server serves these in turn, as a start costs more than most of them.
describe('galleries', () => void jest.requireActual('./gallery.suite'));
describe('mail', () => void jest.requireActual('./mail.suite'));
describe('rclone', () => void jest.requireActual('./rclone.suite'));
describe('sizes', () => void jest.requireActual('./sizes.suite'));
describe('embargoes', () => void jest.requireActual('./embargoes.suite'));
describe('across restarts', () => void jest.requireActual('./restarts.suite'));
