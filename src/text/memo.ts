const MOST_REMEMBERED = 500;
const LONGEST_REMEMBERED = 1_000;

/** Remembers recent answers, since a layout asks for each row several times as it looks for a fit. */
export function memoize<Result>(compute: (text: string) => Result): (text: string) => Result {
  const answers = new Map<string, Result>();
  return (text) => {
    if (text.length > LONGEST_REMEMBERED) return compute(text);
    if (answers.has(text)) return answers.get(text) as Result;
    if (answers.size >= MOST_REMEMBERED) answers.clear();
    // A copy, because a slice of a huge string would keep all of it alive.
    const copy = ` ${text}`.slice(1);
    const answer = compute(copy);
    answers.set(copy, answer);
    return answer;
  };
}
