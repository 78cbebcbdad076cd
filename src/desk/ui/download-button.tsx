import { Download } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useServices } from '../services';
import { CommandButton } from './buttons';

/** Not a link, as the request needs the token. */
export function DownloadButton({
  path,
  filename,
  className,
  children,
}: {
  path: string;
  filename: string;
  className?: string;
  children: ReactNode;
}): ReactElement {
  const { api } = useServices();
  async function save(): Promise<void> {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(await (await api.call(path)).blob());
    link.download = filename;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
  return (
    <CommandButton className={className} run={save}>
      <Download aria-hidden />
      {children}
    </CommandButton>
  );
}
