import { existsSync } from 'node:fs';
import { resolve, win32 } from 'node:path';
import { requireNow } from '../host.js';
import type { Location } from '../report.js';
import { pausePasteMarks } from './modes.js';
import { borrowInput, detachListeners, setRawMode } from './takeover-input.js';
import { holdOutput } from './takeover-output.js';
import { divertSignal } from './takeover-signals.js';
import type { Terminal } from './terminal.js';

/** How editors are told of a line. Any other is given `+LINE FILE`, which vi, nano, emacs and most others take. */
const LINE_SYNTAXES: [RegExp, (location: Location) => string[]][] = [
  [
    /^(code|code-insiders|codium|cursor|windsurf)$/,
    ({ file, line, column }) => ['--goto', `${file}:${line}:${column}`],
  ],
  [/^(subl|sublime_text|zed|zeditor|hx|helix|pulsar)$/, ({ file, line, column }) => [`${file}:${line}:${column}`]],
  [/^(idea|webstorm|phpstorm|pycharm|kate|mate)(64)?$/, ({ file, line }) => ['--line', String(line), file]],
  [/^notepad\+\+$/, ({ file, line }) => [`-n${line}`, file]],
  [/^(notepad|ed|open|xdg-open)$/, ({ file }) => [file]],
];

/** Splits `code --wait` or `"/My Apps/edit" -n` into words. Nothing is expanded. */
function wordsOf(command: string): string[] {
  if (/[\\/]/.test(command) && existsSync(command)) return [command];
  const words = command.match(/(?:"[^"]*"|'[^']*'|\\ |\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'|\\( )/g, '$1$2$3'));
}

/** The program and arguments that open `editor` at a location. */
export function editorCommand(editor: string, location: Location): string[] {
  const words = wordsOf(editor);
  const name = win32.basename(words[0] ?? '').replace(/\.(exe|cmd|bat|sh)$/i, '');
  const syntax = LINE_SYNTAXES.find(([names]) => names.test(name.toLowerCase()))?.[1];
  return [...words, ...(syntax?.(location) ?? [`+${location.line}`, location.file])];
}

function run([program = '', ...args]: string[], usesTerminal: boolean): Promise<void> {
  const { spawn } = requireNow('node:child_process') as typeof import('node:child_process');
  return new Promise((done, fail) => {
    // Piped input holds the lines still to be run, which the editor must not eat.
    spawn(program, args, { stdio: [usesTerminal ? 'inherit' : 'ignore', 'inherit', 'inherit'] })
      .on('error', ({ code, message }: NodeJS.ErrnoException) =>
        fail(new Error(`Cannot start the editor ${program}: ${code === 'ENOENT' ? 'no such program' : message}`)),
      )
      .on('exit', (code, signal) =>
        code === 0 ? done() : fail(new Error(`The editor ${program} ended with ${signal ?? `exit code ${code}`}`)),
      );
  });
}

/** Opens `$VISUAL` or `$EDITOR` at a location, and waits for it. Rejects with a message for the user. */
export async function openEditor(terminal: Terminal, location: Location): Promise<void> {
  const editor = process.env.VISUAL?.trim() || process.env.EDITOR?.trim();
  if (!editor) throw new Error('No editor is set: set VISUAL or EDITOR');
  // An absolute path cannot be mistaken for an option.
  const file = resolve(location.file);
  if (!existsSync(file)) throw new Error(`${location.file} is not a file on disk`);
  const command = editorCommand(editor, { ...location, file });
  const { input } = terminal;
  if (!input?.isTTY) return run(command, input === undefined && process.stdin.isTTY === true);

  const giveInputBack = borrowInput(input);
  setRawMode(input, false);
  // Ctrl-C and a resize are meant for the editor, but reach this process too.
  const restorers = [
    divertSignal('SIGINT', () => {}),
    detachListeners(terminal.output, ['resize']),
    pausePasteMarks(terminal),
  ];
  const releaseOutput = holdOutput(terminal);
  try {
    await run(command, true);
  } finally {
    releaseOutput();
    for (const restore of restorers) restore();
    giveInputBack();
  }
}
