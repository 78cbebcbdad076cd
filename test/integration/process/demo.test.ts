import { runCommand, testSettings } from '../../support/imagebundle';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();

test('the demo runs where the settings require TLS of cameras', async () => {
  const folder = newFolder();
  const settings = { ...(await testSettings(folder)), FTP_REQUIRE_TLS: true };
  const run = runCommand(['serve', '--demo'], settings, folder);
  await run.says('The demo is done').finally(() => run.stop());
  expect(run.stdout.match(/^ {2}DSC_\d+\.JPG/gm)).toHaveLength(5);
});
