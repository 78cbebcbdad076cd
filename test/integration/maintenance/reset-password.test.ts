import { UnfinishedMark } from '../../../src/cli/maintenance/unfinished';
import { openStreams } from '../../../src/application/log/streams';
import { UserCommands } from '../../../src/application/users/commands';
import { runCommand } from '../../support/imagebundle';
import { contentsOf, installations } from './installation';

const { open } = installations();

test('reset-password leaves a half-restored log alone, so that the restore can go on', async () => {
  const { dataDir, events } = open();
  await new UserCommands(openStreams(events)).createFirstAdmin({ password: 'a', ftpPassword: 'b' });
  await new UnfinishedMark(dataDir, 'restore').set();
  const before = await contentsOf(events);

  const run = runCommand(['reset-password', 'admin'], { DATA_DIR: dataDir }, dataDir);

  expect(await run.exitCode).toBe(1);
  expect(run.stderr).toContain('has not finished; run `imagebundle restore` again');
  expect(await contentsOf(events)).toEqual(before);
});
