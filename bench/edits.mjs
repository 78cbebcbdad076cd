// A picture of 8 MB to the last of 5 agencies: from an upload's 226, and from an edit's 201.
import { setTimeout as pause } from 'node:timers/promises';
import { clockMs, hardware, loadAverage, percentile, reportTarget } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pressPictures } from './support/press-pictures.mjs';
import { startImageBundle } from './support/server.mjs';
import { startSinks } from './support/sinks.mjs';
import { onStage, until } from './support/stage.mjs';

const { samples } = counts({ samples: 30 });

await onStage(async (stage) => {
  const take = await pressPictures(stage);
  const server = await startImageBundle(stage);
  const sinks = await startSinks(stage, take(1)[0]);
  const [direct, reviewed] = [
    await server.addBundle('Direct', sinks.destinations),
    await server.addBundle('Reviewed', sinks.destinations),
  ];
  await server.api.put(`/api/bundles/${reviewed.id}`, { review: 'all' });
  const camera = await server.camera();
  const upload = ({ folder }, { name, head, tail }) =>
    camera.upload(`${folder}/${name}`, [head, tail]);

  const answers = [];
  const contenders = {
    async upload(picture) {
      await upload(direct, picture);
      return { start: clockMs(), picture };
    },
    async edit(picture) {
      await upload(reviewed, picture);
      let job;
      await until('its review', async () => {
        [job] = await server.api.get(`/api/jobs?bundle_id=${reviewed.id}&status=review`);
        return job;
      });
      await pause(200);
      const caption = picture.caption.replace('competes in', 'wins');
      const asked = clockMs();
      await server.api.post(`/api/jobs/${job.id}/edit`, { fields: { caption }, release: true });
      answers.push(clockMs() - asked);
      return { start: clockMs(), picture: { ...picture, caption, isEdited: true } };
    },
  };
  const times = { upload: [], edit: [] };
  for (let turn = 0; turn <= samples; turn++) {
    for (const [contender, begin] of Object.entries(contenders)) {
      const { start, picture } = await begin(take(1)[0]);
      const { at, verify } = await sinks.arrivalOf([picture]);
      // The first picture also opens the connections.
      if (turn > 0) times[contender].push(at - start);
      // So that neither pays for the other's tidying up.
      await pause(200);
      verify();
    }
  }

  const rowOf = (all) => ({
    median: Math.round(percentile(all, 0.5)),
    '95th': Math.round(percentile(all, 0.95)),
  });
  const rows = {
    upload: rowOf(times.upload),
    edit: rowOf(times.edit),
    'wait for the 201': rowOf(answers.slice(1)),
  };
  console.log(`ms, ${samples} pictures; ${hardware()}; load average ${loadAverage()}`);
  console.table(rows);
  reportTarget('An edit to an upload, median', rows.edit.median / rows.upload.median, {
    atMost: 1,
  });
});
