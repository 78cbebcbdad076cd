import './server';

// One server serves these in turn, as a start costs more than most of them.
describe('changing your mind', () => void jest.requireActual('./changes-of-mind.suite'));
describe('versions', () => void jest.requireActual('./versions.suite'));
describe('doubts', () => void jest.requireActual('./doubts.suite'));
describe('people', () => void jest.requireActual('./people.suite'));
describe('the summary', () => void jest.requireActual('./summary.suite'));
describe('the model', () => void jest.requireActual('./model.suite'));
describe('on arrival', () => void jest.requireActual('./arrival.suite'));
describe('edits', () => void jest.requireActual('./edits.suite'));
describe('review and memos', () => void jest.requireActual('./review.suite'));
