import { PellucidError } from '../../errors.ts';
import type { JobOptions, Progress } from '../../progress.ts';
import { button } from './buttons.ts';
import { el } from './dom.ts';

/** Shows how far a long job has come. It is hidden while there is none. */
export class ProgressBar {
  private job: AbortController | undefined;
  private onCancel: (() => void) | undefined;
  private readonly stage = el('span');
  private readonly bar = el('progress', { max: 1, ariaLabel: 'Progress' });
  private readonly cancelButton = button('Cancel', () => this.onCancel?.(), 'quiet');
  readonly element = el(
    'div',
    { className: 'progress-bar', hidden: true },
    this.stage,
    this.cancelButton,
    this.bar,
  );

  get isRunning(): boolean {
    return this.job !== undefined;
  }

  /** At a fraction of 0 the bar shows that it is waiting, not how far it is. With `onCancel`, it has a button. */
  show({ stage, fraction }: Progress, onCancel = this.job && (() => this.cancel())): void {
    this.onCancel = onCancel;
    this.stage.textContent = stage;
    if (fraction > 0) this.bar.value = fraction;
    else this.bar.removeAttribute('value');
    this.cancelButton.hidden = !onCancel;
    this.element.hidden = false;
  }

  hide(): void {
    this.element.hidden = true;
  }

  /** Shows a job with a Cancel button until it ends. A job that is still running is cancelled first. */
  async run<T>(stage: string, work: (job: Required<JobOptions>) => Promise<T>): Promise<T> {
    this.cancel();
    const job = new AbortController();
    this.job = job;
    const onProgress = (progress: Progress): void => {
      if (this.job === job) this.show(progress);
    };
    onProgress({ stage, fraction: 0 });
    try {
      return await work({ onProgress, signal: job.signal });
    } finally {
      if (this.job === job) this.cancel();
    }
  }

  cancel(): void {
    this.job?.abort(new PellucidError('cancelled', 'Cancelled.'));
    this.job = undefined;
    this.hide();
  }
}
