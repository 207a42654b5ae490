import { type Command, CommanderError } from 'commander';
import { messageOf, PellucidError } from '../errors.ts';
import { EXIT, exitStatusOf } from './exit-status.ts';
import { handleInterrupts, isInterrupted } from './interrupt.ts';
import { clearProgress, tell } from './terminal.ts';

/** Runs the command that the arguments name, and turns a failure into one message and an exit status. */
export async function runProgram(program: Command): Promise<void> {
  // A reader that has had enough, such as `head`, is not a failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  handleInterrupts();

  try {
    await program.parseAsync();
    clearProgress();
  } catch (thrown) {
    if (thrown instanceof CommanderError)
      process.exitCode = thrown.exitCode === 0 ? EXIT.done : EXIT.badInput;
    else if (!isInterrupted()) {
      const isExpected = thrown instanceof PellucidError || !process.env.PELLUCID_DEBUG;
      tell(`error: ${isExpected ? messageOf(thrown) : (thrown as Error).stack}`);
      process.exitCode = exitStatusOf(thrown);
    }
  }
}
