// Loaded into the server. On loopback a connection opens at once, whatever a proxy does with it
// afterwards, so this makes each one to a distant agency take a round trip.
const { Socket } = require('node:net');

const { host, roundTripMs } = JSON.parse(process.env.BENCH_DISTANT);
const { connect } = Socket.prototype;

Socket.prototype.connect = function (...given) {
  if (given[0]?.host !== host) return connect.apply(this, given);
  setTimeout(() => this.destroyed || connect.apply(this, given), roundTripMs);
  return this;
};
