import { writeFile } from 'node:fs/promises';
import type { ExifTool } from 'exiftool-vendored';
import sharp from 'sharp';

export interface PictureRecipe {
  /** Pictures with different seeds have different image data. */
  seed?: number;
  width?: number;
  height?: number;
  /** Fills the frame with noise, which compresses like a photograph at high ISO: about a byte a pixel. */
  grain?: boolean;
  /** ExifTool tags, such as `{ 'XMP-iptcExt:PersonInImage': ['Femke Kok'] }`. */
  tags?: Record<string, string | string[]>;
}

/** A JPEG without metadata: a running track in the seed's colours. */
export async function drawPicture(recipe: PictureRecipe = {}): Promise<Buffer> {
  const { seed = 1, width = 320, height = 240, grain = false } = recipe;
  if (grain) {
    return sharp(noise(seed, width * height * 3), { raw: { width, height, channels: 3 } })
      .jpeg({ quality: 93 })
      .toBuffer();
  }
  return sharp(Buffer.from(trackScene(seed, width, height)))
    .jpeg({ quality: 85 })
    .toBuffer();
}

export async function writePicture(
  exiftool: ExifTool,
  path: string,
  recipe: PictureRecipe = {},
): Promise<void> {
  await writeFile(path, await drawPicture(recipe));
  if (!recipe.tags) return;
  const assignments = Object.entries(recipe.tags).flatMap(([tag, values]) =>
    [values].flat().map((value) => `-${tag}=${asEntities(value)}`),
  );
  const writeArgs = ['-overwrite_original', '-IPTC:CodedCharacterSet=UTF8', ...assignments];
  await exiftool.write(path, {}, { writeArgs, useMWG: false });
}

function asEntities(text: string): string {
  return text.replace(/[^A-Za-z0-9]/gu, (character) => `&#${character.codePointAt(0) ?? 0};`);
}

function noise(seed: number, length: number): Buffer {
  const words = new Uint32Array(Math.ceil(length / 4));
  let state = Math.imul(seed + 1, 2654435761) || 1;
  for (let index = 0; index < words.length; index++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    words[index] = state;
  }
  return Buffer.from(words.buffer, 0, length);
}

function trackScene(seed: number, width: number, height: number): string {
  const hue = (seed * 47) % 360;
  const lanes = [40, 55, 70, 85, 100].map(
    (radius) =>
      `<circle cx="100" cy="125" r="${radius}" fill="none" stroke="#fff" stroke-width="0.8"/>`,
  );
  // The seed's bits as spectators, so that no two seeds draw the same picture.
  const crowd = Array.from({ length: 20 }, (_, bit) =>
    (seed >> bit) & 1 ? `<circle cx="${5 + bit * 4.7}" cy="7" r="1.8" fill="#fff"/>` : '',
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 100 75" preserveAspectRatio="none">
    <rect width="100" height="75" fill="hsl(${hue},55%,42%)"/>${lanes.join('')}${crowd.join('')}
    <circle cx="${35 + ((seed * 13) % 40)}" cy="52" r="7" fill="hsl(${(hue + 160) % 360},85%,65%)"/>
  </svg>`;
}
