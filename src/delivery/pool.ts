import { Account, type AccountOptions, type Lease, type Request } from './account';
import { accountOf } from './connection';
import type { Endpoint } from './types';

/** Reuses connections, and caps them per host, port and account. */
export class Pool {
  private readonly accounts = new Map<string, Account>();

  constructor(private readonly options: AccountOptions) {}

  lease(request: Request, signal: AbortSignal): Promise<Lease> {
    return this.accountOf(request.endpoint).lease(request, signal);
  }

  /** As `Account.prepare`. */
  prepare(...given: Parameters<Account['prepare']>): Promise<void> {
    return this.accountOf(given[0]).prepare(...given);
  }

  /** Call once every lease has ended. */
  async close(): Promise<void> {
    await Promise.all([...this.accounts.values()].map((account) => account.closeIdle()));
  }

  private accountOf(endpoint: Endpoint): Account {
    const key = accountOf(endpoint);
    const account = this.accounts.get(key) ?? new Account(this.options);
    this.accounts.set(key, account);
    return account;
  }
}
