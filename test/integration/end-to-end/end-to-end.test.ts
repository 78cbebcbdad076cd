import './server';

// One server serves these in turn, as a start costs more than most of them. The first needs it empty.
describe('REST', () => void jest.requireActual('./api.suite'));
describe('access', () => void jest.requireActual('./access.suite'));
describe('scenarios', () => void jest.requireActual('./scenarios.suite'));
describe('faults', () => void jest.requireActual('./faults.suite'));
// Its last test stops the server.
describe('GraphQL', () => void jest.requireActual('./graphql.suite'));
