import { type Account, type Accounts, NO_ACCOUNTS } from "../accounts/account.ts";
import type { Replica } from "../replica/replica.ts";
import { LinkError } from "./link-error.ts";

/** Whom this device can speak for: its accounts, less those whose tokens the server has refused. */
export abstract class Tokens {
  protected accounts: Accounts = NO_ACCOUNTS;
  private readonly replica: Replica;
  private readonly deadTokens = new Set<string>();

  constructor(replica: Replica) {
    this.replica = replica;
  }

  get active(): Account | undefined {
    return this.accountOf(this.accounts.activeId);
  }

  /** The accounts whose tokens are good, as far as is known. Watchable. */
  get usable(): Account[] {
    this.replica.depend("tokens");
    return this.accounts.all.filter(({ token }) => !this.deadTokens.has(token));
  }

  hasRefused(token: string): boolean {
    return this.deadTokens.has(token);
  }

  accountOf(personId: string | undefined): Account | undefined {
    return this.usable.find((account) => account.personId === personId);
  }

  /** Runs an exchange as an account, and remembers if the server no longer takes its token. */
  async as<T>(personId: string, exchange: (account: Account) => Promise<T>): Promise<T> {
    const account = this.accountOf(personId);
    if (!account) {
      throw new LinkError("signed-out");
    }
    try {
      return await exchange(account);
    } catch (error) {
      if (error instanceof LinkError && error.fault === "signed-out") {
        this.deadTokens.add(account.token);
        this.replica.touch("tokens");
        this.tokenRefused();
      }
      throw error;
    }
  }

  protected abstract tokenRefused(): void;
}
