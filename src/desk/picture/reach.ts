export const isLoopback = (url: string): boolean =>
  /^(127(\.\d+){3}|(.+\.)?localhost|\[::1\])$/.test(new URL(url).hostname);

/** A link to the server's loopback works only in a browser on the server itself. */
export function isWithinReach(url: string, deskUrl: string): boolean {
  return !isLoopback(url) || isLoopback(deskUrl);
}
