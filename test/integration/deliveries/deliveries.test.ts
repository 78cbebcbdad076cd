import './server';

// One server serves these in turn, as a start costs more than most of them. The first needs it empty.
describe('recipes', () => void jest.requireActual('./recipes.suite'));
describe('the preview', () => void jest.requireActual('./preview.suite'));
describe('retries', () => void jest.requireActual('./retries.suite'));
describe('bad servers', () => void jest.requireActual('./bad-servers.suite'));
describe('versions', () => void jest.requireActual('./versions.suite'));
