export function dimensionFields({
  width,
  height,
}: {
  width: number;
  height: number;
}): Record<'width' | 'height' | 'megapixels', string> {
  // Rounded down, so that a picture just short of an agency's minimum does not pass it.
  return {
    width: String(width),
    height: String(height),
    megapixels: String(Math.floor((width * height) / 10_000) / 100),
  };
}
