import type { EventOf } from '../catalogue';
import type { Destination } from '../destinations/decider';
import type { Job } from '../jobs/job';
import { pictureIdOf } from '../pictures/image';
import type { Alert, FaultNote, RecoveryNote } from './events';

type Words = Pick<Alert, 'title' | 'text' | 'path'>;

const counted = (count: number, thing: string): string =>
  `${count} ${thing}${count === 1 ? '' : 's'}`;
const sentence = (text: string): string => (/[.!?…]$/.test(text) ? text : `${text}.`);

export function faultAlert(
  fault: FaultNote,
  { count, isFirst, at }: { count: number; isFirst: boolean; at: string },
): Alert {
  const { id, cause, bundleId, filename, error } = fault;
  const data = { ...aboutOf(fault), count: cause === 'disk_low' ? null : count, filename, error };
  return { id: `${id}-told`, cause, at, bundleId, data, ...faultInWords(fault, count, isFirst) };
}

function faultInWords(fault: FaultNote, count: number, isFirst: boolean): Words {
  const { name, filename, destinationId, bundleId } = fault;
  const error = sentence(fault.error);
  const more = (thing: string) => counted(count, isFirst ? thing : `more ${thing}`);
  const example =
    filename === null ? error : `${count > 1 ? 'The latest is ' : ''}${filename}: ${error}`;
  const board = destinationId === null ? `/?bundle=${bundleId}` : `/?agency=${destinationId}`;
  switch (fault.cause) {
    case 'destination_down':
      return {
        title: `${name} is ${isFirst ? '' : 'still '}down`,
        text: `${counted(count, 'picture')} will go as soon as it is back. ${error}`,
        path: '/health',
      };
    case 'login_refused':
      return {
        title: `${name} ${isFirst ? 'refused' : 'still refuses'} the login`,
        text: `${counted(count, 'picture')} cannot go until the login is put right. ${error}`,
        path: '/',
      };
    case 'delivery_failed':
      return {
        title: `${more('picture')} failed ${destinationId === null ? 'in' : 'at'} ${name}`,
        text: example,
        path: `${board}&status=not_delivered`,
      };
    case 'picture_held':
      return {
        title: `${more('picture')} held back from ${name}`,
        text: example,
        path: `${board}&status=held`,
      };
    case 'upload_refused':
      return { title: `${more('upload')} by ${name} refused`, text: example, path: '/upload' };
    case 'disk_low':
      return { title: "The server's disk is nearly full", text: error, path: '/' };
  }
}

export function recoveryAlert(fault: FaultNote, { id, at }: RecoveryNote): Alert {
  const words =
    fault.cause === 'disk_low'
      ? {
          title: "The server's disk has room again",
          text: 'Send again any picture that was refused.',
        }
      : {
          title: `${fault.name} takes pictures again`,
          text: 'Those that waited are on their way. If the board still shows any as failed, retry them.',
        };
  const data = { ...aboutOf(fault), recovered_from: fault.cause };
  return {
    id: `${id}-recovered`,
    cause: 'recovered',
    at,
    bundleId: fault.bundleId,
    data,
    path: '/',
    ...words,
  };
}

export function deliveryAlert(
  id: string,
  event: EventOf<'PictureDelivered'>,
  job: Job,
  destination: Destination,
): Alert {
  return {
    id,
    cause: 'picture_delivered',
    at: event.at,
    bundleId: job.bundleId,
    title: `${job.filename} is at ${destination.name}`,
    text: `It arrived as ${event.remotePath}.`,
    path: `/pictures/${job.id}`,
    data: {
      job_id: job.id,
      picture_id: pictureIdOf(job),
      filename: job.filename,
      remote_path: event.remotePath,
      bundle_id: job.bundleId,
      destination_id: destination.id,
      destination_name: destination.name,
      recipient_id: destination.recipientId,
    },
  };
}

export function testAlert(id: string, at: string): Alert {
  const words = {
    title: 'A test from ImageBundle',
    text: 'Alerts will reach you here.',
    path: '/alerts',
  };
  return { id, cause: 'test', at, bundleId: null, data: {}, ...words };
}

function aboutOf({ bundleId, destinationId, name }: FaultNote): Alert['data'] {
  return {
    bundle_id: bundleId,
    destination_id: destinationId,
    destination_name: destinationId === null ? null : name,
  };
}
