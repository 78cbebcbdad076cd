/** The bytes of a picture: `head`, if any, and then the file from `start` to its end. */
export interface Content {
  path: string;
  head?: Buffer;
  start?: number;
}
