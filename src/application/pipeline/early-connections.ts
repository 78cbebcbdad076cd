import { now } from '../../common/time';
import { embargoEnd } from '../../domain/deliveries/embargo';
import { isServer } from '../../domain/destinations/decider';
import { likelyDestinations } from '../../domain/bundles/decider';
import { decodeEvent } from '../../stores/event-encoding';
import type { IncomingPictures } from '../uploads/incoming';
import type { PipelineDependencies } from './dependencies';

/** A bundle may name an agency for each of hundreds of athletes, and a picture goes to few. */
const MOST_DESTINATIONS = 32;

/** Opens a bundle's connections while a camera is still sending, so that its picture finds them ready. */
export function connectEarly(deps: PipelineDependencies & { incoming: IncomingPictures }): void {
  const { streams, servers, courier, endpoints, feed, incoming, log } = deps;
  async function connect(bundleId: number): Promise<void> {
    const bundle = await streams.bundles.load(bundleId);
    const destinations = (bundle ? likelyDestinations(bundle) : [])
      .filter(isServer)
      .filter((each) => !embargoEnd(each, now(), now()))
      .filter((each) => each.enabled && !servers.of(each).outage.isOn)
      .slice(0, MOST_DESTINATIONS);
    await Promise.all(destinations.map(async (each) => courier.prepare(endpoints.of(each))));
  }
  const expect = (bundleId: number): void =>
    void connect(bundleId).catch((error: unknown) =>
      log.debug({ bundleId, err: error }, 'Connections could not be opened early'),
    );
  incoming.tell(expect);
  feed.listen({
    onEvents(batch) {
      for (const event of batch.filter(({ type }) => type === 'UploadBegan').map(decodeEvent))
        if (event.type === 'UploadBegan') expect(event.bundleId);
    },
  });
}
