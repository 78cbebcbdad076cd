/** All in milliseconds. */
export interface Timeouts {
  /** Silence before login. */
  login: number;
  /** Silence after login, with no command running. Cameras stay connected through half-time. */
  idle: number;
  /** A transfer in which no byte moves. */
  stall: number;
  /** For the client to open the data connection. */
  dataConnection: number;
  /** For a passive port to come free. */
  freePort: number;
  /** When all passive ports are taken, one that has been left unused this long is taken back. */
  unusedPort: number;
  /** For a client to take its last replies when the server stops. */
  farewell: number;
}

export const DEFAULT_TIMEOUTS: Readonly<Timeouts> = {
  login: 60_000,
  idle: 60 * 60_000,
  stall: 120_000,
  dataConnection: 30_000,
  freePort: 15_000,
  unusedPort: 5_000,
  farewell: 5_000,
};
