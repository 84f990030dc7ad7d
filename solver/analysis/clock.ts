import type { Phase, Seconds } from '../problem/events';

/** Books the time that passes on the phase that was entered last. */
export class Clock {
  private readonly spent = { mesh: 0, assemble: 0, setup: 0, solve: 0, estimate: 0 };
  private readonly started = performance.now();
  private since = this.started;
  private phase: Phase | undefined;

  /** Without a phase, the time counts only towards the total. */
  enter(phase?: Phase): void {
    const now = performance.now();
    if (this.phase) this.spent[this.phase] += (now - this.since) / 1000;
    this.since = now;
    this.phase = phase;
  }

  read(): Seconds {
    this.enter(this.phase);
    return { ...this.spent, total: (this.since - this.started) / 1000 };
  }
}
