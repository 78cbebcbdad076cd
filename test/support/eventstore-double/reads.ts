import { randomUUID } from 'node:crypto';
import { UUID } from '@eventstore/db-client/generated/shared_pb';
import { ReadReq, ReadResp } from '@eventstore/db-client/generated/streams_pb';
import { status } from '@grpc/grpc-js';
import { failure, identifierOf, nameIn } from './wire';

const SEARCH_WINDOW = 32;

/** Serves `Streams.Read`: a stream forwards, `$all` either way, and subscriptions to `$all`. */
export function read(double, call) {
  if (double.hanging) return;
  const options = call.request.getOptions();
  const backwards = options.getReadDirection() === ReadReq.Options.ReadDirection.BACKWARDS;
  if (options.hasAll()) {
    const start = startIn(double.log, options.getAll());
    if (start < 0)
      call.emit('error', failure(status.UNKNOWN, 'Unexpected ReadAllResult: InvalidPosition'));
    else if (options.hasSubscription()) subscribe(double, call, start);
    else void send(double, call, double.log.records, backwards ? start - 1 : start, backwards);
  } else if (backwards || options.hasSubscription()) {
    call.emit('error', failure(status.UNIMPLEMENTED, 'The test double does not do this'));
  } else {
    readStream(double, call, options.getStream());
  }
}

function startIn(log, all) {
  if (all.hasStart()) return 0;
  if (all.hasEnd()) return log.records.length;
  const position = all.getPosition();
  if (position.getCommitPosition() !== position.getPreparePosition()) return -1;
  return log.indexOf(BigInt(position.getCommitPosition()));
}

function readStream(double, call, options) {
  const identifier = options.getStreamIdentifier();
  const records = double.log.stream(nameIn(identifier));
  if (records.length === 0) {
    const notFound = new ReadResp.StreamNotFound().setStreamIdentifier(identifier);
    call.write(new ReadResp().setStreamNotFound(notFound));
  }
  void send(double, call, records, options.hasEnd() ? Infinity : Number(options.getRevision()));
}

async function send(double, call, records, start, backwards = false) {
  let left = Number(call.request.getOptions().getCount());
  for (let n = start; records[n] && left-- > 0 && !call.cancelled; n += backwards ? -1 : 1) {
    if (double.cutsRead()) {
      call.emit('error', failure(status.UNAVAILABLE, 'Read cut short'));
      return;
    }
    double.eventsRead++;
    if (!call.write(eventResponse(records[n]))) await new Promise((go) => call.once('drain', go));
  }
  call.end();
}

/**
 * Checkpoints and `caughtUp` are sent ahead of the events that they cover, which is how a reader
 * of the client's buffer meets them at worst.
 */
function subscribe(double, call, start) {
  const { log } = double;
  const options = call.request.getOptions();
  const matches = matcher(options.getFilter());
  const startsAtRecord = Number(options.getAll().getPosition()?.getCommitPosition() ?? 0) > 0;
  let next = startsAtRecord ? Math.min(start + 1, log.records.length) : start;
  let unreported = 0;
  let allowance = double.takeSubscriptionAllowance();

  function end() {
    log.off('record', deliver);
    double.subscriptions.delete(drop);
  }
  function drop(how) {
    end();
    if (how === 'quietly') call.end();
    else
      call.emit('error', failure(status.ABORTED, 'Consumer too slow to handle event while live'));
  }
  function deliver() {
    if (double.hanging) return;
    const fresh = log.records.slice(next);
    next = log.records.length;
    unreported += fresh.length;
    if (options.hasFilter() && unreported >= SEARCH_WINDOW) {
      unreported = 0;
      const position = String(fresh.at(-1).position);
      const checkpoint = new ReadResp.Checkpoint().setCommitPosition(position);
      call.write(new ReadResp().setCheckpoint(checkpoint.setPreparePosition(position)));
    }
    for (const record of fresh.filter(matches)) {
      if (allowance-- <= 0) return drop();
      call.write(eventResponse(record));
    }
  }

  const confirmation = new ReadResp.SubscriptionConfirmation().setSubscriptionId(randomUUID());
  call.write(new ReadResp().setConfirmation(confirmation));
  call.write(new ReadResp().setCaughtUp(new ReadResp.CaughtUp()));
  call.on('cancelled', end);
  log.on('record', deliver);
  double.subscriptions.add(drop);
  deliver();
}

function matcher(filter) {
  if (!filter) return () => true;
  const field = filter.hasEventType() ? 'type' : 'stream';
  const expression = filter.getEventType() ?? filter.getStreamIdentifier();
  const [regex, prefixes] = [expression.getRegex(), expression.getPrefixList()];
  return regex
    ? (record) => new RegExp(regex).test(record[field])
    : (record) => prefixes.some((prefix) => record[field].startsWith(prefix));
}

function eventResponse({ id, stream, revision, position, type, contentType, data, metadata }) {
  const event = new ReadResp.ReadEvent.RecordedEvent()
    .setId(new UUID().setString(id))
    .setStreamIdentifier(identifierOf(stream))
    .setStreamRevision(String(revision))
    .setCommitPosition(String(position))
    .setPreparePosition(String(position))
    .setData(new Uint8Array(data))
    .setCustomMetadata(new Uint8Array(metadata));
  event.getMetadataMap().set('type', type).set('content-type', contentType).set('created', '0');
  const readEvent = new ReadResp.ReadEvent().setEvent(event).setCommitPosition(String(position));
  return new ReadResp().setEvent(readEvent);
}
