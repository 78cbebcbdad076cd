import { setTimeout as pause } from 'node:timers/promises';
import { drawPicture } from '../../../src/cli/demo/pictures';

const CAMERAS = 2;
const FRAME_GAP_MS = 400;

/** Cameras that shoot until stopped, and send a picture again until it gets its 226, as real ones do. */
export function startCameras(server, folder) {
  /** By remote path. `acceptedAt` is set by the 226. */
  const pictures = new Map();
  let frames = 0;
  let isShooting = true;

  async function shoot() {
    while (isShooting) {
      const seed = ++frames;
      const name = `IMG_${seed}.jpg`;
      const bytes = await drawPicture({ seed, grain: true, width: 160, height: 120 });
      const picture = { name, bytes, shotAt: Date.now(), acceptedAt: undefined };
      pictures.set(`/${name}`, picture);
      while (isShooting && !picture.acceptedAt) {
        const reply = await server.upload(`${folder}/${name}`, bytes).catch(() => undefined);
        if (reply?.code === 226) picture.acceptedAt = Date.now();
        await pause(FRAME_GAP_MS);
      }
    }
  }

  const cameras = Array.from({ length: CAMERAS }, shoot);
  return {
    pictures,
    async stop() {
      isShooting = false;
      await Promise.all(cameras);
    },
  };
}

/** Everything that ever shows under a picture's name at this agency double: path to `{ bytes, at }[]`. */
export function watchArrivals({ files }) {
  const arrivals = new Map();
  const store = files.set.bind(files);
  files.set = (path, bytes) => {
    if (!path.endsWith('.part'))
      arrivals.set(path, [...(arrivals.get(path) ?? []), { bytes, at: Date.now() }]);
    return store(path, bytes);
  };
  return arrivals;
}

/** Calls `act` as the agencies receive their `count`th command from now, before it is answered. */
export function atCommand(agencies, count, act) {
  return new Promise((resolve) => {
    for (const { quirks } of agencies) {
      quirks.answer = () => {
        if (--count === 0) resolve(act());
      };
    }
  });
}
