import { drawPicture } from '../../dist/src/cli/demo/pictures.js';

/** Gives a maker of pictures that differ in name and image data. Small, unless a size is given. */
export function pictureSource({ width = 160, height = 120 } = {}) {
  let frames = 0;
  return async () => {
    const seed = ++frames;
    return {
      name: `IMG_${seed}.jpg`,
      bytes: await drawPicture({ seed, grain: true, width, height }),
    };
  };
}
