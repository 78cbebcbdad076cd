import { iccProfileIn, isSrgbProfile } from './icc';
import { frameSize, hasC2paManifest, isSegment, MARKER, type Segment } from './segments';
import { Tiff } from './tiff';

/** How a picture's pixels are to be shown. */
export interface Appearance {
  /** Of the picture when it is upright. */
  width: number;
  height: number;
  /** EXIF's, from 1 to 8. */
  orientation: number;
  /** `adobe` is Adobe RGB that a camera has marked in EXIF alone, and `profile` any other that is not sRGB. */
  colors: 'srgb' | 'adobe' | 'profile' | 'cmyk';
  isGrey: boolean;
  hasGainMap: boolean;
  hasSignature: boolean;
}

export const EXIF_TAG = { orientation: 0x0112, colorSpace: 0xa001, interopIndex: 0x0001 } as const;
const EXIF_SIGNATURE_BYTES = 6;
/** Some cameras use this value of ColorSpace, which the standard does not have. */
const ADOBE_RGB = 2;
const GAIN_MAP = /hdr-gain-map|HDRGainMap|urn:iso:std:iso:ts:21496|"GainMap"/;

export function appearanceOf(segments: readonly Segment[]): Appearance {
  const { width = 0, height = 0, channels = 3 } = frameSize(segments) ?? {};
  const exif = segments.find((each) => isSegment(each, MARKER.app1, 'Exif\0'));
  const tiff = new Tiff(exif?.data.subarray(EXIF_SIGNATURE_BYTES) ?? Buffer.alloc(0));
  const entryOf = (group: string, id: number) =>
    tiff.entries().find((each) => each.group === group && each.id === id);
  const numberOf = (group: string, id: number): number => {
    const entry = entryOf(group, id);
    return entry ? tiff.number(entry.start, entry.length === 4 ? 4 : 2) : 0;
  };
  const stored = numberOf('IFD0', EXIF_TAG.orientation);
  const orientation = stored >= 1 && stored <= 8 ? stored : 1;
  const interop = entryOf('InteropIFD', EXIF_TAG.interopIndex);
  const colorSpace = numberOf('ExifIFD', EXIF_TAG.colorSpace);
  // An editor that converts a picture says sRGB, and may leave the camera's R03.
  const isAdobe =
    colorSpace === ADOBE_RGB ||
    (colorSpace !== 1 && !!interop && tiff.valueOf(interop).includes('R03'));
  const profile = iccProfileIn(segments);
  const colorsOf = (): Appearance['colors'] => {
    if (channels === 4) return 'cmyk';
    if (profile) return isSrgbProfile(profile) ? 'srgb' : 'profile';
    return isAdobe && channels === 3 ? 'adobe' : 'srgb';
  };
  return {
    ...(orientation >= 5 ? { width: height, height: width } : { width, height }),
    orientation,
    colors: colorsOf(),
    isGrey: channels === 1,
    hasGainMap: segments.some(
      ({ marker, data }) =>
        ((marker === MARKER.app1 || marker === MARKER.app2) &&
          GAIN_MAP.test(data.toString('latin1'))) ||
        // Apple's is named only inside the second image.
        (isSegment({ marker, data }, MARKER.app2, 'MPF\0') && !!exif?.data.includes('Apple iOS')),
    ),
    hasSignature: hasC2paManifest(segments),
  };
}
