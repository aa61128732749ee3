import type { StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve, win32 } from 'node:path';
import type { Location } from '../../protocol/report.js';
import { holdOutput } from './held-output.js';
import { borrowInput, detachListeners, setRawMode } from './input.js';
import { pausePasteMarks } from './modes.js';
import { divertSignal } from './signals.js';
import { isDumbTerminal, type Terminal } from './terminal.js';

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
  const words = command.match(/(?:"[^"]*"|'[^']*'|\\ |\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'|\\( )/g, '$1$2$3'));
}

/**
 * The program and arguments that open `editor` at a location. As in git, `editor` is a piece of shell, such as
 * `LANG=C ~/bin/vim`, and the location follows as arguments, which the shell does not read.
 */
export function editorCommand(editor: string, location: Location, hasShell = process.platform !== 'win32'): string[] {
  const isProgram = /^[\w./+-]+$/.test(editor) || (/[\\/]/.test(editor) && existsSync(editor));
  const words = isProgram ? [editor] : wordsOf(editor);
  const program = words.find((word) => !/^(\w+=|env$|exec$)/.test(word)) ?? '';
  const name = win32.basename(program).replace(/\.(exe|cmd|bat|sh)$/i, '');
  const syntax = LINE_SYNTAXES.find(([names]) => names.test(name.toLowerCase()))?.[1];
  const start = isProgram || !hasShell ? words : ['/bin/sh', '-c', `${editor} "$@"`, 'sh'];
  return [...start, ...(syntax?.(location) ?? [`+${location.line}`, location.file])];
}

/** A command as one line for Windows' cmd.exe, in which no word can be taken for anything but text. */
export function batchLine(command: string[]): string {
  const unsafe = command.find((word) => /["%\r\n]/.test(word));
  if (unsafe !== undefined) throw new Error(`Cannot pass ${unsafe} to an editor that is a batch file`);
  // A batch file that is found by a quoted name mistakes its own folder.
  return command.map((word) => (/^[\w.-]+$/.test(word) ? word : `"${word}"`)).join(' ');
}

async function run(editor: string, command: string[], usesTerminal: boolean): Promise<void> {
  const { spawn } = require('node:child_process') as typeof import('node:child_process');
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
      throw new Error(`Cannot start the editor ${editor}: ${code === 'ENOENT' ? 'no such program' : message}`);
    });
  if (ending[0] !== 0) throw new Error(`The editor ${editor} ended with ${ending[1] ?? `exit code ${ending[0]}`}`);
}

/** Opens `$VISUAL` or `$EDITOR` at a location, and waits for it. Rejects with a message for the user. */
export async function openEditor(terminal: Terminal, location: Location): Promise<void> {
  const { VISUAL, EDITOR } = process.env;
  // A visual editor needs a terminal that can move its cursor.
  const editor = (isDumbTerminal() ? '' : VISUAL?.trim()) || EDITOR?.trim();
  if (!editor) throw new Error('No editor is set: set VISUAL or EDITOR');
  // An absolute path cannot be mistaken for an option.
  const file = resolve(location.file);
  if (!existsSync(file)) throw new Error(`${location.file} is not a file on disk`);
  const command = editorCommand(editor, { ...location, file });
  const { input } = terminal;
  if (!input?.isTTY) return run(editor, command, input === undefined && process.stdin.isTTY === true);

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
    await run(editor, command, true);
  } finally {
    releaseOutput();
    for (const restore of restorers) restore();
    giveInputBack();
  }
}
