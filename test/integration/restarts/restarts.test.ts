import './server';

// One server serves these in turn, as a start costs more than most of them.
describe('read models that are behind', () =>
  void jest.requireActual('./read-models-behind.suite'));
describe('unfinished jobs', () => void jest.requireActual('./unfinished-jobs.suite'));
