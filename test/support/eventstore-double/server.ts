import { once } from 'node:events';
import { createServer } from 'node:net';
import { ServerFeaturesService } from '@eventstore/db-client/generated/serverfeatures_grpc_pb';
import {
  SupportedMethod,
  SupportedMethods,
} from '@eventstore/db-client/generated/serverfeatures_pb';
import { StreamsService } from '@eventstore/db-client/generated/streams_grpc_pb';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { append, batchAppend } from './appends';
import { Log } from './log';
import { read } from './reads';

export async function startEventStoreDouble() {
  const double = new EventStoreDouble();
  await double.start();
  return double;
}

/** A test double of one insecure EventStoreDB node, on the client's own service definitions. */
class EventStoreDouble {
  log = new Log();
  /** A function that drops it, for each live subscription. */
  subscriptions = new Set();
  hanging = false;
  /** The first event's id of each append that is being written. */
  inFlight = new Set();
  appendsReceived = 0;
  eventsRead = 0;
  #port = 0;
  #listener;
  #grpc;
  #sockets = new Set();
  #lostAnswers = [];
  #appendDelays = [];
  #readAllowance = Infinity;
  #subscriptionAllowance = Infinity;

  get url() {
    return `esdb://127.0.0.1:${this.#port}?tls=false`;
  }

  /** After `stop`, comes back on the same port with the same data. */
  async start() {
    this.#grpc = new Server({ 'grpc.max_receive_message_length': 17 * 1024 * 1024 });
    this.#grpc.addService(ServerFeaturesService, {
      getSupportedMethods: (_, respond) => this.hanging || respond(null, supportedMethods()),
    });
    this.#grpc.addService(StreamsService, {
      read: (call) => read(this, call),
      append: (call, respond) => append(this, call, respond),
      batchAppend: (call) => batchAppend(this, call),
    });
    const injector = this.#grpc.createConnectionInjector(ServerCredentials.createInsecure());
    this.#listener = createServer({ noDelay: true }, (socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
      injector.injectConnection(socket);
    });
    await once(this.#listener.listen(this.#port, '127.0.0.1'), 'listening');
    this.#port = this.#listener.address().port;
  }

  /** As a crash would: no call is finished. */
  async stop() {
    if (!this.#listener.listening) return;
    const closed = once(this.#listener.close(), 'close');
    this.#cutConnections();
    this.#grpc.forceShutdown();
    await closed;
  }

  /** Takes calls and never answers them. Returns a function that makes it answer new ones. */
  hang() {
    this.hanging = true;
    return () => {
      this.hanging = false;
      this.log.emit('record');
    };
  }

  /** With an error, or 'quietly'. */
  dropSubscriptions(how = 'with an error') {
    for (const drop of [...this.subscriptions]) drop(how);
  }

  dropNextSubscriptionAfter(events) {
    this.#subscriptionAllowance = events;
  }

  cutNextReadAfter(events) {
    this.#readAllowance = events;
  }

  /** The next append is made, and its caller meets a 'reset' connection or 'silence'. */
  loseNextAnswer(how = 'reset') {
    this.#lostAnswers.push(how);
  }

  /** The next append is written only after this long, whether or not its caller still waits. */
  delayNextAppend(ms) {
    this.#appendDelays.push(ms);
  }

  /** Comes back with no more than its first `count` records, as if from a backup. */
  async restoreTo(count) {
    await this.stop();
    this.log.truncate(count);
    await this.start();
  }

  // The services ask these whether a switch is set.

  losesAnswer() {
    const how = this.#lostAnswers.shift();
    if (how === 'reset') this.#cutConnections();
    return how !== undefined;
  }

  takeAppendDelay() {
    return this.#appendDelays.shift() ?? 0;
  }

  cutsRead() {
    if (this.#readAllowance-- > 0) return false;
    this.#readAllowance = Infinity;
    return true;
  }

  takeSubscriptionAllowance() {
    const allowance = this.#subscriptionAllowance;
    this.#subscriptionAllowance = Infinity;
    return allowance;
  }

  #cutConnections() {
    for (const socket of this.#sockets) socket.destroy();
  }
}

function supportedMethods() {
  const methods = ['read', 'append', 'batchappend'].map((name) =>
    new SupportedMethod().setServiceName('event_store.client.streams.streams').setMethodName(name),
  );
  return new SupportedMethods().setEventStoreServerVersion('24.10.5').setMethodsList(methods);
}
