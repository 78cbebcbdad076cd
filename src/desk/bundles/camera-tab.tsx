import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { useMe } from '../api/queries';
import type { Bundle } from '../api/types';
import { CommandButton } from '../ui/buttons';
import { Card } from '../ui/page';
import { Notice } from '../ui/status';
import { CameraCard } from './camera-card';

export function CameraTab({ bundle }: { bundle: Bundle }): ReactElement {
  const me = useMe();
  if (bundle.archived) return <p className="muted">No camera can upload to an archived bundle.</p>;
  return (
    <div className="columns">
      <CameraCard
        login={me.ftp_username}
        password={
          <>
            The one you were given. <Link href="/account">Set a new one</Link>
          </>
        }
        bundles={[bundle]}
      />
      <Card title="Skip the folder">
        {me.default_bundle_id === bundle.id ? (
          <Notice tone="good" role="status">
            This is your default bundle, so the camera’s folder can stay empty.
          </Notice>
        ) : (
          <>
            <p>Pictures that you upload outside any bundle’s folder go to your default bundle.</p>
            <div className="row">
              <CommandButton
                run={(api) => api.put(`/api/users/${me.id}`, { default_bundle_id: bundle.id })}
              >
                Make this my default
              </CommandButton>
            </div>
          </>
        )}
      </Card>
    </div>
  );
}
