const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Holds Ctrl-C back while a temporary output exists, so that it can be removed. At any other time there is nothing
 * to clean up, and the default, which ends even the longest computation at once, is better.
 */
export class Interrupts {
  private readonly controller = new AbortController();
  private isHolding = false;
  private readonly listener = (name: NodeJS.Signals): void => this.controller.abort(name);

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  hold(): void {
    if (!this.isHolding) for (const name of SIGNALS) process.on(name, this.listener);
    this.isHolding = true;
  }

  /** Ends the process with the signal that was held back, if one came. */
  release(): void {
    for (const name of SIGNALS) process.off(name, this.listener);
    this.isHolding = false;
    if (this.signal.aborted) process.kill(process.pid, this.signal.reason);
  }
}
