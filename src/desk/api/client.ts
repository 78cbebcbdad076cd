import { jsonOf, send, type Call } from './http';
import { noAnswer, Problem, problemFrom } from './problem';
import type { Session } from './session';

interface Page<Item> {
  items: Item[];
  next: string | undefined;
}

/** The public API, as the user who is signed in. */
export class Api {
  constructor(private readonly session: Session) {}

  call(path: string, call: Call = {}): Promise<Response> {
    return this.session.authorised((token) => send(path, call, token));
  }

  async get<Answer>(path: string): Promise<Answer> {
    return jsonOf(await this.call(path));
  }

  async post<Answer>(path: string, body?: Call['body'], call: Call = {}): Promise<Answer> {
    return jsonOf(await this.call(path, { ...call, method: 'POST', body }));
  }

  async put<Answer>(path: string, body: Call['body']): Promise<Answer> {
    return jsonOf(await this.call(path, { method: 'PUT', body }));
  }

  async delete(path: string): Promise<void> {
    await this.call(path, { method: 'DELETE' });
  }

  /** One page of a list, with the address of the next if there is one. */
  async page<Item>(address: string): Promise<Page<Item>> {
    const response = await this.call(address);
    const query = /<[^?>]*(\?[^>]*)>; rel="next"/.exec(response.headers.get('link') ?? '')?.[1];
    return { items: await jsonOf(response), next: query && address.replace(/\?.*/, '') + query };
  }

  /** Every page of a list. */
  async all<Item>(path: string, filter: Record<string, string> = {}): Promise<Item[]> {
    const items: Item[] = [];
    let next: string | undefined = `${path}?${new URLSearchParams({ ...filter, limit: '1000' })}`;
    while (next) {
      const page: Page<Item> = await this.page(next);
      items.push(...page.items);
      next = page.next;
    }
    return items;
  }

  async graphql<Data>(query: string, variables: object, signal?: AbortSignal): Promise<Data> {
    const { data, errors } = await this.post<{ data: Data; errors?: { message: string }[] }>(
      '/graphql',
      { query, variables },
      { signal },
    );
    if (errors?.[0]) throw new Problem(errors[0].message, 400);
    return data;
  }

  /** By XMLHttpRequest, as fetch does not report an upload's progress. */
  upload<Answer>(path: string, file: File, onProgress: (share: number) => void): Promise<Answer> {
    return this.session.authorised(
      (token) =>
        new Promise((resolve, reject) => {
          const request = new XMLHttpRequest();
          request.open('POST', path);
          request.setRequestHeader('authorization', `Bearer ${token}`);
          request.setRequestHeader('content-type', 'image/jpeg');
          request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 0);
          request.onerror = request.onabort = () => reject(noAnswer());
          request.onload = () => {
            if (request.status === 201) resolve(JSON.parse(request.responseText) as Answer);
            else reject(problemFrom(request.status, request.responseText));
          };
          request.send(file);
        }),
    );
  }
}
