import type { Endpoint, Sender, Target, TargetOf } from './types';

type Senders = { server: Sender<Endpoint> } & {
  [Type in 'gallery' | 'mail' | 'rclone']: Sender<TargetOf<Type>>;
};

/** Hands each target to the sender of its type. */
export function senderForAll(senders: Senders): Sender<Target> {
  const senderOf = ({ type }: Target) =>
    senders[
      type === 'gallery' || type === 'mail' || type === 'rclone' ? type : 'server'
    ] as Sender<Target>;
  return {
    send: (target, outgoing, signal) => senderOf(target).send(target, outgoing, signal),
    test: (target) => senderOf(target).test(target),
  };
}
