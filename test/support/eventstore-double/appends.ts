import { Code } from '@eventstore/db-client/generated/code_pb';
import {
  AllStreamPosition,
  BadRequest,
  Empty,
  MaximumAppendSizeExceeded,
  WrongExpectedVersion,
} from '@eventstore/db-client/generated/shared_pb';
import { Status } from '@eventstore/db-client/generated/status_pb';
import { AppendResp, BatchAppendResp } from '@eventstore/db-client/generated/streams_pb';
import { status } from '@grpc/grpc-js';
import { Any } from 'google-protobuf/google/protobuf/any_pb';
import { MAX_APPEND_SIZE } from './log';
import { failure, nameIn } from './wire';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

const eventIn = (message) => ({
  id: message.getId().getString().toLowerCase(),
  type: message.getMetadataMap().get('type'),
  contentType: message.getMetadataMap().get('content-type'),
  data: message.getData_asU8(),
  metadata: message.getCustomMetadata_asU8(),
});

function expectationIn(options, revision) {
  if (options.hasAny()) return 'any';
  if (options.hasStreamExists()) return 'exists';
  return options.hasNoStream() ? -1 : Number(revision);
}

/** Writes, and answers unless a switch says to lose the answer. */
function commit(double, options, expected, events, answer) {
  const id = events[0]?.id;
  // The real server never answers a repeat of an append that is still in flight.
  if (double.hanging || double.inFlight.has(id)) return;
  const delayMs = double.takeAppendDelay();
  if (delayMs > 0) {
    double.inFlight.add(id);
    setTimeout(() => {
      double.inFlight.delete(id);
      commit(double, options, expected, events, answer);
    }, delayMs);
    return;
  }
  const wellFormed = events.every(
    ({ id, type, contentType }) => UUID.test(id) && type && contentType,
  );
  const result = wellFormed
    ? double.log.append(nameIn(options.getStreamIdentifier()), expected, events)
    : { outcome: 'malformed' };
  double.appendsReceived++;
  if (!double.losesAnswer()) answer(result);
}

const at = (position, record) =>
  position.setCommitPosition(String(record.position)).setPreparePosition(String(record.position));

function fillSuccess(success, position, last) {
  return last
    ? success.setCurrentRevision(String(last.revision)).setPosition(at(position, last))
    : success.setNoStream(new Empty()).setNoPosition(new Empty());
}

export function append(double, call, respond) {
  let options;
  const events = [];
  call.on('data', (request) => {
    if (request.hasOptions()) options = request.getOptions();
    else events.push(eventIn(request.getProposedMessage()));
  });
  call.on('end', () => {
    if (call.cancelled || !options) return;
    const expected = expectationIn(options, options.getRevision());
    commit(double, options, expected, events, ({ outcome, current, last }) => {
      if (outcome === 'ok') {
        const success = fillSuccess(new AppendResp.Success(), new AppendResp.Position(), last);
        respond(null, new AppendResp().setSuccess(success));
      } else if (outcome === 'conflict') {
        const wrong = new AppendResp.WrongExpectedVersion();
        if (current < 0) wrong.setCurrentNoStream(new Empty());
        else wrong.setCurrentRevision(String(current));
        if (options.hasRevision()) wrong.setExpectedRevision(options.getRevision());
        if (options.hasNoStream()) wrong.setExpectedNoStream(new Empty());
        respond(null, new AppendResp().setWrongExpectedVersion(wrong));
      } else if (outcome === 'too-large') {
        const trailers = {
          exception: 'maximum-append-size-exceeded',
          'maximum-append-size': MAX_APPEND_SIZE,
        };
        respond(failure(status.INVALID_ARGUMENT, 'Maximum append size exceeded', trailers));
      } else {
        respond(
          failure(status.INVALID_ARGUMENT, 'An event needs a UUID, a type and a content type'),
        );
      }
    });
  });
}

export function batchAppend(double, call) {
  const unfinished = new Map();
  call.on('end', () => call.end());
  call.on('data', (request) => {
    const key = request.getCorrelationId().getString();
    if (request.hasOptions()) unfinished.set(key, { options: request.getOptions(), events: [] });
    if (!unfinished.has(key)) return;
    const { options, events } = unfinished.get(key);
    events.push(...request.getProposedMessagesList().map(eventIn));
    if (!request.getIsFinal()) return;
    unfinished.delete(key);
    const expected = expectationIn(options, options.getStreamPosition());
    commit(double, options, expected, events, (result) => {
      const response = new BatchAppendResp()
        .setCorrelationId(request.getCorrelationId())
        .setStreamIdentifier(options.getStreamIdentifier());
      if (result.outcome === 'ok') {
        const success = new BatchAppendResp.Success();
        response.setSuccess(fillSuccess(success, new AllStreamPosition(), result.last));
      } else {
        response.setError(batchError(result, options));
      }
      call.write(response);
    });
  });
}

function batchError({ outcome, current }, options) {
  if (outcome === 'malformed') return packed(Code.INVALID_ARGUMENT, 'BadRequest', new BadRequest());
  if (outcome === 'too-large') {
    const limit = new MaximumAppendSizeExceeded().setMaxappendsize(MAX_APPEND_SIZE);
    return packed(Code.INVALID_ARGUMENT, 'MaximumAppendSizeExceeded', limit);
  }
  const wrong = new WrongExpectedVersion();
  if (current < 0) wrong.setCurrentNoStream(new Empty());
  else wrong.setCurrentStreamRevision(String(current));
  if (options.hasStreamPosition()) wrong.setExpectedStreamPosition(options.getStreamPosition());
  if (options.hasNoStream()) wrong.setExpectedNoStream(new Empty());
  return packed(Code.ALREADY_EXISTS, 'WrongExpectedVersion', wrong);
}

function packed(code, name, message) {
  const details = new Any();
  details.pack(message.serializeBinary(), `event_store.client.${name}`);
  return new Status().setCode(code).setMessage(name).setDetails(details);
}
