import type { StdioOptions } from 'node:child_process';
import { once } from 'node:events';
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

/** A command as one line for Windows' cmd.exe, in which no word can be taken for anything but text. */
export function batchLine(command: string[]): string {
  const unsafe = command.find((word) => /["%\r\n]/.test(word));
  if (unsafe !== undefined) throw new Error(`Cannot pass ${unsafe} to an editor that is a batch file`);
  // A batch file that is found by a quoted name mistakes its own folder.
  return command.map((word) => (/^[\w.-]+$/.test(word) ? word : `"${word}"`)).join(' ');
}

async function run(command: string[], usesTerminal: boolean): Promise<void> {
  const { spawn } = requireNow('node:child_process') as typeof import('node:child_process');
  const [program = '', ...args] = command;
  // Piped input holds the lines still to be run, which the editor must not eat.
  const stdio: StdioOptions = [usesTerminal ? 'inherit' : 'ignore', 'inherit', 'inherit'];
  const direct = async () => once(spawn(program, args, { stdio }), 'exit');
  const ending = await direct()
    .catch((error) => {
      // On Windows `code` and many others are batch files, which only cmd.exe can start.
      if (process.platform !== 'win32') throw error;
      return once(spawn(batchLine(command), { stdio, shell: true }), 'exit');
    })
    .catch(({ code, message }: NodeJS.ErrnoException) => {
      throw new Error(`Cannot start the editor ${program}: ${code === 'ENOENT' ? 'no such program' : message}`);
    });
  if (ending[0] !== 0) throw new Error(`The editor ${program} ended with ${ending[1] ?? `exit code ${ending[0]}`}`);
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
