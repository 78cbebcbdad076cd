import { Check } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { useBundles, useDestinations } from '../api/queries';
import { Card } from '../ui/page';

export function FirstSteps(): ReactElement | null {
  const bundles = useBundles().data;
  const destinations = useDestinations().data;
  if (!bundles || !destinations) return null;
  const bundle = bundles.findLast(({ archived }) => !archived);
  const home = `/bundles/${bundle?.id ?? ''}`;
  const steps = [
    {
      title: 'Create a bundle',
      about: 'One for each client or kind of event.',
      href: '/bundles/new',
      done: bundle !== undefined,
    },
    {
      title: 'Add a destination',
      about: "An agency's server, a gallery link or mail.",
      href: `${home}/destinations/new`,
      done: destinations.some(({ bundle_id }) => bundle_id === bundle?.id),
    },
    {
      title: 'Choose what goes where',
      about: 'Every picture, or only some people or events.',
      href: `${home}/rules`,
      done: Boolean(bundle?.rules.rules.length),
    },
    {
      title: 'Set up the camera',
      about: 'Pictures appear here as they arrive.',
      href: `${home}/camera`,
      done: false,
    },
  ];
  const next = steps.find(({ done }) => !done);
  return (
    <Card title="Get your first picture delivered">
      <ol className="steps">
        {steps.map(({ title, about, done }, index) => (
          <li key={title}>
            <span className={done ? 'step good' : 'step off'}>
              {done ? <Check role="img" aria-label="Done" /> : index + 1}
            </span>
            <div>
              <strong>{title}</strong>
              <p className="muted">{about}</p>
            </div>
          </li>
        ))}
      </ol>
      {next && (
        <div className="row">
          <Link className="button primary" href={next.href}>
            {next.title}
          </Link>
        </div>
      )}
    </Card>
  );
}
