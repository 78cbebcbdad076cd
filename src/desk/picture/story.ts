import type { Distribution, Forecast, JobEvent } from '../api/types';

type Route = Pick<Forecast, 'destination_id' | 'matched_by'> & { transforms: unknown[] };

/** What chose a destination, and what its copy changed. */
export interface Story {
  reasons: Forecast['matched_by'];
  changes: Forecast['changes'];
}

/** A retry routes again, but a copy that has arrived was made under the routing before it. */
export function storyOf(delivery: Distribution, events: JobEvent[]): Story {
  const { destination_id: id, delivered_at } = delivery;
  const story: Story = { reasons: [], changes: [] };
  for (const { type, at, destination_id, data } of events) {
    if (delivered_at !== null && at > delivered_at) break;
    const routes = type === 'JobRouted' ? data.routes : type === 'DeliveriesAdded' ? [data] : [];
    const route = (routes as Route[]).find((each) => each.destination_id === id);
    if (route) story.reasons = route.matched_by;
    if (route?.transforms.length === 0) story.changes = [];
    if (type === 'CopyPrepared' && destination_id === id)
      story.changes = data.changes as Forecast['changes'];
  }
  return story;
}
