import { TerminalProgress } from '../../../src/cli/maintenance/terminal-progress';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function outputOf(isTTY) {
  let written = '';
  const progress = new TerminalProgress({ isTTY, write: (text) => (written += text) });
  progress.step('Copying', 3);
  progress.advance();
  jest.advanceTimersByTime(5000);
  progress.advance();
  progress.warn('Mind this.');
  progress.advance();
  progress.end();
  return written;
}

test('a log gets whole lines, and few of them', () => {
  expect(outputOf(false)).toBe('Copying: 2 of 3\nWarning: Mind this.\nCopying: 3 of 3\n');
});

test('a terminal gets one line that is drawn again', () => {
  expect(outputOf(true).split('\r\x1b[K')).toEqual([
    '',
    'Copying: 0 of 3',
    'Copying: 2 of 3',
    'Warning: Mind this.\n',
    'Copying: 3 of 3\n',
  ]);
});
