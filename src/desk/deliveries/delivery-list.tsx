import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { useRights } from '../api/rights';
import type { Delivery } from '../api/types';
import { pictureHref } from '../board/address';
import { useServices } from '../services';
import { Loaded } from '../ui/page';
import { Chip, Failure } from '../ui/status';
import { Thumbnail } from '../ui/thumbnail';
import { tellingPart } from '../words/captions';
import { clock } from '../words/format';
import { queryOf, type Chosen } from './address';

const PAGE_SIZE = 50;

export function DeliveryList({ chosen }: { chosen: Chosen }): ReactElement {
  const { api } = useServices();
  const first = `/api/deliveries?${queryOf(chosen, { limit: PAGE_SIZE })}`;
  const query = useInfiniteQuery({
    queryKey: [first],
    queryFn: ({ pageParam }) => api.page<Delivery>(pageParam),
    initialPageParam: first,
    getNextPageParam: ({ next }) => next,
    staleTime: 0,
  });
  return (
    <Loaded query={query}>
      {({ pages }) => (
        <section className="stack" aria-label="Delivered pictures">
          <ul className="card delivery-list">
            {pages
              .flatMap(({ items }) => items)
              .map((delivery) => (
                <Row
                  key={`${delivery.picture_id} ${delivery.destination_id}`}
                  delivery={delivery}
                />
              ))}
          </ul>
          <Failure error={query.error} />
          {query.hasNextPage && (
            <button
              type="button"
              aria-busy={query.isFetchingNextPage}
              onClick={() => void query.fetchNextPage({ cancelRefetch: false })}
            >
              Show older deliveries
            </button>
          )}
        </section>
      )}
    </Loaded>
  );
}

function Row({ delivery }: { delivery: Delivery }): ReactElement {
  const { job_id, filename, caption, destination_name, uploader, delivered_at } = delivery;
  const { bundle } = useRights()(delivery);
  return (
    <li>
      <Thumbnail jobId={job_id} />
      <div>
        <div className="row">
          <Link href={pictureHref(job_id, '')}>{filename}</Link>
          {delivery.withdrawn && <Chip tone="off">Withdrawn</Chip>}
        </div>
        {caption && <p className="caption">{tellingPart(caption)}</p>}
      </div>
      <p className="hint particulars">
        <strong>{destination_name}</strong>
        <span>{bundle?.name ?? 'Deleted bundle'}</span>
        <span>{uploader}</span>
        <time dateTime={delivered_at}>{clock(delivered_at)}</time>
      </p>
    </li>
  );
}
