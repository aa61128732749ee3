/** Cuts a text of many lines where a command stands on a line of its own. The code between commands stays whole. */
export function splitInputs(text: string, needsMore: (input: string) => boolean, commandStart = /^\s*:\w/): string[] {
  const inputs: string[] = [];
  let current: string | undefined;
  for (const line of text.split(/\r\n?|\n/)) {
    const mayEnd = current !== undefined && (commandStart.test(line) || commandStart.test(current));
    if (current === undefined) current = line.trim() === '' ? undefined : line;
    else if (mayEnd && !needsMore(current)) {
      inputs.push(current);
      current = line.trim() === '' ? undefined : line;
    } else current += `\n${line}`;
  }
  return current === undefined ? inputs : [...inputs, current];
}
