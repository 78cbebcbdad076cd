import type { IngestContext } from './context';
import { rethrowServerSide } from './failures';
import type { Home } from './home';
import type { Login } from '../application/ports';
import { Uploader } from './uploader';

/**
 * An uploader for as long as its login holds. Every command on files begins by asking for the home
 * and none asks again, so a new password stops the next command and never an upload under way.
 */
export class SignedInUploader extends Uploader {
  constructor(
    context: IngestContext,
    private readonly login: Login,
    address: string,
  ) {
    super(context, login.userId, address);
  }

  override async home(): Promise<Home> {
    await this.login.confirm().catch(rethrowServerSide);
    return super.home();
  }
}
