import type { ReactElement, ReactNode } from 'react';
import { useResource } from '../api/queries';
import type { Bundle, ServerInfo } from '../api/types';
import { serverForCamera } from '../picture/reach';
import { Card, Facts, Loaded } from '../ui/page';
import { Notice } from '../ui/status';

export function CameraCard({
  login,
  password,
  bundles,
}: {
  login: string;
  password: ReactNode;
  bundles: Bundle[];
}): ReactElement {
  const server = useResource<ServerInfo>('/api/server');
  const folders = bundles.map(({ name, upload_folder }): [string, ReactNode] => [
    bundles.length === 1 ? 'Folder' : `Folder for ${name}`,
    <code>/{upload_folder}</code>,
  ]);
  return (
    <Card title="Type this into the camera">
      <Loaded query={server}>
        {({ local_only, ftp_requires_tls, ftp_port, ...addresses }) => (
          <>
            {local_only && (
              <Notice tone="note">
                No camera can connect yet, as the server listens only to its own machine. Start it
                with <code>IMAGEBUNDLE_HOST=0.0.0.0</code>.
              </Notice>
            )}
            <div className="camera">
              <Facts
                facts={[
                  ['Protocol', ftp_requires_tls ? 'FTPS (explicit TLS)' : 'FTP or FTPS'],
                  ['Server', <code>{serverForCamera(addresses, location.href)}</code>],
                  ['Port', <code>{ftp_port}</code>],
                  ['Passive mode', 'On'],
                ]}
              />
            </div>
          </>
        )}
      </Loaded>
      {/* A new password is shown only once, so it must not depend on the request above. */}
      <div className="camera">
        <Facts
          facts={[['FTP user name', <code>{login}</code>], ['FTP password', password], ...folders]}
        />
      </div>
      {bundles.length === 0 && (
        <p className="hint">Each bundle that they join adds its folder here.</p>
      )}
      {server.data && (
        <p className="hint">A firewall must also pass ports {server.data.ftp_passive_ports}.</p>
      )}
    </Card>
  );
}
