import './server';

// One server serves these in turn, as a start costs more than most of them. The first needs it empty.
describe('operating', () => void jest.requireActual('./operating.suite'));
describe('workers', () => void jest.requireActual('./workers.suite'));
