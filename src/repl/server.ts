import { readFileSync } from 'node:fs';
import { type ReplOptions, start } from 'node:repl';
import { span } from '../text/row.js';
import { completerFor } from './completer.js';
import { Prompt, type PromptOptions } from './prompt.js';

/** Node's `.load` types the file in, and shows the prompt again before the code has ended. */
function defineLoad(prompt: Prompt): void {
  const { server, terminal } = prompt;
  server.defineCommand('load', {
    help: 'Run a file as if it had been typed',
    action(file) {
      server.clearBufferedCommand();
      void prompt.perform(async (session, signal) => {
        let code: string;
        try {
          code = readFileSync(file, 'utf8').replace(/^\ufeff?(#!.*)?/, '');
        } catch (error) {
          const message = file ? `Failed to load ${file}: ${(error as Error).message}` : '.load needs a file name';
          terminal.writeError([[span(message, 'error')]]);
          return 'failed';
        }
        prompt.inputs.save(code);
        return session.runAll(code, signal);
      });
    },
  });
}

/** Starts a node:repl server under a Prompt. The caller shows the first prompt. */
export function createPrompt(options: Omit<PromptOptions, 'server'>, serverOptions: ReplOptions): Prompt {
  const { terminal, history } = options;
  const server = start({
    input: terminal.input,
    output: terminal.output,
    useColors: terminal.hasColor,
    preview: false,
    ...(history && { historySize: history.size }),
    ...serverOptions,
    // The server shows its prompt as it starts, which is too soon.
    prompt: '',
  });
  server.setPrompt(serverOptions.prompt ?? '> ');
  const prompt = new Prompt({ ...options, server });
  // The stock completer runs getters.
  Object.assign(server, { completer: completerFor(prompt) });
  defineLoad(prompt);
  return prompt;
}
