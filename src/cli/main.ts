import { Command, CommanderError } from 'commander';
import { messageOf, PellucidError } from '../errors.ts';
import { EXIT, exitStatusOf } from './exit-status.ts';
import { handleInterrupts, isInterrupted } from './interrupt.ts';
import { clearProgress, tell } from './terminal.ts';

/** Each file adds one command to the program. */
const COMMANDS = import.meta.glob<(program: Command) => void>('./commands/*.ts', {
  eager: true,
  import: 'default',
});

const program = new Command('pellucid')
  .description('A WebGPU engine for weak GPUs: view, draw and measure 3D models.')
  .version(import.meta.env.PELLUCID_VERSION)
  .addHelpText(
    'after',
    '\nExit status: 0 done, 1 a comparison or budget failed, 2 bad input or usage, 3 no usable browser or device.',
  )
  .exitOverride();
for (const addCommand of Object.values(COMMANDS)) addCommand(program);

// A reader that has had enough, such as `head`, is not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
handleInterrupts();

try {
  await program.parseAsync();
  clearProgress();
} catch (thrown) {
  if (thrown instanceof CommanderError) process.exitCode = thrown.exitCode === 0 ? EXIT.done : EXIT.badInput;
  else if (!isInterrupted()) {
    const isExpected = thrown instanceof PellucidError || !process.env.PELLUCID_DEBUG;
    tell(`error: ${isExpected ? messageOf(thrown) : (thrown as Error).stack}`);
    process.exitCode = exitStatusOf(thrown);
  }
}
