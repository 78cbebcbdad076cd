import { untilAborted } from '../../common/abort';
import { AppError, messageOf } from '../../common/errors';
import { pause } from '../../common/time';
import { DeliveryError, type Receipt } from '../../delivery/types';
import { destinationOf } from '../../domain/bundles/decider';
import type { DestinationCheck } from '../../domain/deliveries/destination-check';
import type { Fault } from '../../domain/deliveries/fault';
import {
  givingWayMs,
  nextStep,
  stepAfterFailure,
  wasSlowToFail,
  type DeliveryFacts,
  type Owed,
  type Sending,
} from '../../domain/deliveries/next-step';
import type { DeliveryOutcome } from '../../domain/jobs/decider';
import { StreamWatch } from '../log/stream-watch';
import { readFacts, type DeliveryRef } from './delivery-facts';
import type { PipelineDependencies } from './dependencies';
import { DoubtWatch } from './doubt-watch';
import { checkOutgoing, outgoingFile } from './outgoing';
import { watchForCut, type Cut, type Interruptions } from './transfer-watch';
import { VERSION_WAIT_MS, wakeInItsTurn } from './version-wait';

/** One run of a delivery, from when it gets a slot. */
export interface Slot extends DeliveryRef, Interruptions {
  /** The workflow run that it belongs to. */
  runId: string;
}

export type DeliveryResult =
  | { ending: 'settled' }
  | { ending: 'failed'; message: string }
  /** It rejoins its destination's queue after `afterMs`. */
  | { ending: 'attempt failed' | 'waiting'; message: string; afterMs: number };

const STORE_RETRY_MS = 250;
const MAY_HAVE_ARRIVED = 'The picture may have arrived: ask the agency before you send it again';

const INTERRUPTED: DeliveryResult = { ending: 'waiting', message: 'Interrupted', afterMs: 0 };

/** Carries out what `nextStep` says, until the picture has arrived or its slot is to be given back. */
export class Deliverer {
  /** By destination and image. */
  readonly #transfers = new Map<string, Promise<unknown>>();

  /** `stopping` aborts when the process can wait no longer. */
  constructor(
    private readonly deps: PipelineDependencies,
    private readonly stopping: AbortSignal,
  ) {}

  deliver(slot: Slot): Promise<DeliveryResult> {
    const untilSettled = async (cut: Cut): Promise<DeliveryResult> => {
      while (!slot.recalled.aborted) {
        const result = await StreamWatch.during(this.deps.feed, (watch) =>
          this.#step(slot, watch, cut),
        );
        if (result) return result;
      }
      return INTERRUPTED;
    };
    return this.deps.servers
      .slotsOf(slot.destinationId)
      .attending(slot.jobId, () => watchForCut(this.deps, slot, slot, untilSettled));
  }

  /** Gives nothing after a wait. */
  async #step(slot: Slot, watch: StreamWatch, cut: Cut): Promise<DeliveryResult | undefined> {
    const { streams, pictures } = this.deps;
    const facts = await readFacts(streams, slot, watch);
    const result = await this.#carryOut(slot, facts, watch, cut);
    // What the destination has now may end the other versions' deliveries.
    if (result?.ending === 'settled' && facts.versions.length > 0) await pictures.settle(facts.job);
    return result;
  }

  async #carryOut(
    slot: Slot,
    facts: DeliveryFacts,
    watch: StreamWatch,
    cut: Cut,
  ): Promise<DeliveryResult | undefined> {
    const { servers, unfinished } = this.deps;
    const destination = destinationOf(facts.bundle, slot.destinationId);
    const server = servers.of(destination ?? { id: slot.destinationId, recipientId: null });
    const slots = servers.slotsOf(slot.destinationId);
    if (destination) server.notice(destination);

    for (let check: DestinationCheck | undefined; ;) {
      const waiting = unfinished.waitingAt(slot.destinationId);
      const step = nextStep(
        facts,
        { ...server.facts, hasUntried: slots.hasUntried(waiting) },
        Date.now(),
        check,
      );
      switch (step.action) {
        case 'nothing':
          return { ending: 'settled' };
        case 'wait':
          await server.waking(watch, () => watch.sleepUntil(step.until, slot.recalled));
          return undefined;
        case 'wait for version':
          void slots.attending(slot.jobId, () => wakeInItsTurn(this.deps, slot, this.stopping));
          return {
            ending: 'waiting',
            message: 'Waiting for another upload of this picture',
            afterMs: VERSION_WAIT_MS,
          };
        case 'give way':
          return {
            ending: 'waiting',
            message: 'Giving way to other pictures',
            afterMs: givingWayMs(waiting.size),
          };
        case 'cancel':
        case 'skip':
        case 'hold':
          await this.#record(slot, step.outcome);
          return { ending: 'settled' };
        case 'give up':
          return this.#giveUp(slot, step.owed, step.error);
        case 'check':
          try {
            check = await checkOutgoing(this.deps, step, cut.signal);
          } catch (cause) {
            if (cut.signal.aborted) return INTERRUPTED;
            return this.#fail(slot, step.owed, cause);
          }
          break;
        case 'send':
          return this.#sendAlone(slot, step, cut);
      }
    }
  }

  /** A version that has just been replaced may still be on its way, and must not land afterwards. */
  async #sendAlone(slot: Slot, sending: Sending, cut: Cut): Promise<DeliveryResult | undefined> {
    const key = `${slot.destinationId} ${sending.owed.job.imageDigest}`;
    const ahead = this.#transfers.get(key);
    if (ahead)
      return untilAborted(ahead, slot.recalled).then(
        () => undefined,
        () => undefined,
      );
    const transfer = this.#send(slot, sending, cut).finally(() => this.#transfers.delete(key));
    this.#transfers.set(key, transfer);
    return transfer;
  }

  async #send(slot: Slot, sending: Sending, cut: Cut): Promise<DeliveryResult | undefined> {
    const { servers, sender, endpoints, log } = this.deps;
    const { job, distribution, destination } = sending.owed;
    const { jobId, destinationId } = slot;
    const server = servers.of(destination);
    const began = Date.now();
    const attempt = server.beginAttempt(wasSlowToFail(distribution), began);
    if (!attempt) return undefined;
    const doubt = new DoubtWatch(cut, sending.replaces, (remotePath) =>
      this.#record(slot, {
        type: 'DeliveryLeftInDoubt',
        destinationId,
        remotePath,
      }),
    );
    try {
      let receipt: Receipt & { warnings?: string[] };
      try {
        const outgoing = await outgoingFile(this.deps, sending, cut.signal);
        receipt = await sender.send(
          endpoints.targetOf(destination),
          { ...outgoing, onNoReturn: doubt.onNoReturn, onOverwrite: doubt.onOverwrite },
          cut.signal,
        );
        if (outgoing.warnings.length > 0) receipt.warnings = outgoing.warnings;
      } catch (cause) {
        await doubt.end(false);
        if (cut.signal.aborted) return INTERRUPTED;
        if (cause instanceof DeliveryError) {
          if (cause.fault !== 'server') server.outage.answered();
          else server.outage.failed(attempt, cause.message, Date.now(), cause.retryAt);
        }
        return await this.#fail(slot, sending.owed, cause, Date.now() - began);
      }
      await doubt.end(true);
      server.outage.answered();
      const delayMs = Date.now() - Date.parse(job.createdAt);
      await this.#record(slot, {
        type: 'PictureDelivered',
        destinationId,
        ...receipt,
        delayMs,
        correctionPrefix: sending.correctionPrefix,
      });
      log.info(
        { jobId, destinationId, remotePath: receipt.remotePath, delayMs },
        'Picture delivered',
      );
      return { ending: 'settled' };
    } finally {
      server.endAttempt(attempt);
    }
  }

  async #fail(slot: Slot, owed: Owed, cause: unknown, tookMs = 0): Promise<DeliveryResult> {
    const { jobId, destinationId } = slot;
    const [error, fault] = [messageOf(cause), faultOf(cause)];
    this.deps.log.warn({ jobId, destinationId, fault, error }, 'Delivery attempt failed');
    const now = Date.now();
    const step = stepAfterFailure(owed, fault, this.deps.servers.of(owed.destination).outage, now);
    if (step.action === 'give up') return this.#giveUp(slot, owed, error, fault);
    const nextAttemptAt = new Date(step.nextAttemptAt).toISOString();
    await this.#record(slot, {
      type: 'DeliveryAttemptFailed',
      destinationId,
      error,
      nextAttemptAt,
      fault,
      tookMs,
    });
    return {
      ending: 'attempt failed',
      message: `${owed.destination.name}: ${error}`,
      afterMs: step.queueAt - now,
    };
  }

  async #giveUp(
    slot: Slot,
    { destination, distribution }: Owed,
    cause: string,
    fault?: Fault,
  ): Promise<DeliveryResult> {
    const { destinationId, runId } = slot;
    const attempted = fault !== undefined;
    const mayHaveArrived = fault === 'unconfirmed' || distribution.faults.unconfirmed > 0;
    const error = mayHaveArrived ? `${cause}. ${MAY_HAVE_ARRIVED}` : cause;
    await this.#record(slot, { type: 'DeliveryFailed', destinationId, error, attempted, runId });
    return { ending: 'failed', message: `${destination.name}: ${error}` };
  }

  /** Outlasts a store that is down: an arrival that went unrecorded would be sent again. */
  async #record({ jobId }: Slot, outcome: DeliveryOutcome): Promise<void> {
    for (;;) {
      try {
        await this.deps.jobs.recordOutcome(jobId, outcome);
        return;
      } catch (error) {
        if (this.stopping.aborted || !(error instanceof AppError && error.retryable)) throw error;
      }
      await pause(STORE_RETRY_MS, this.stopping);
    }
  }
}

function faultOf(cause: unknown): Fault {
  if (cause instanceof DeliveryError) return cause.fault;
  return cause instanceof AppError && !cause.retryable ? 'lasting' : 'picture';
}
