import { apiClient } from '../../support/api';
import { ADMIN, runCommand, testSettings } from '../../support/imagebundle';
import { scratchFolders } from '../../support/scratch';

let run;
afterAll(() => run?.stop());
const newFolder = scratchFolders();

test('the demo runs where the settings require TLS of cameras, and leaves pictures to caption', async () => {
  const folder = newFolder();
  const settings = { ...(await testSettings(folder)), FTP_REQUIRE_TLS: true };
  run = runCommand(['serve', '--demo'], settings, folder);
  await run.says('The demo is done');
  expect(run.stdout.match(/^ {2}DSC_\d+\.JPG/gm)).toHaveLength(5);

  const api = await apiClient(`http://127.0.0.1:${settings.HTTP_PORT}`).logIn(
    ADMIN.username,
    ADMIN.password,
  );
  const waiting = await api.get('/api/jobs?status=review');
  expect(waiting).toHaveLength(4);
  const fields = { caption: /type (.*)/.exec(run.stdout)[1], persons_shown: '=a1=' };
  const { id } = await api.post(`/api/jobs/${waiting[0].id}/edit`, { fields, release: true });
  expect(await api.settledJob(id)).toMatchObject({
    metadata: { caption: 'Athlete One wins the 1000 m.', headline: 'Speed skating in Zürich' },
    distributions: [{ status: 'delivered' }, { status: 'delivered' }],
  });
});
