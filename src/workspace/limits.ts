// How far :find and :diff go. They remember each object that they enter, so these bound their memory and their time.

export const MOST_OBJECTS = 3_000_000;
export const MOST_MEMBERS = 30_000_000;

/** Why a walk ended before the graph did: it had enough results, or met one of the limits above or a slow pattern. */
export type Limit = 'results' | 'objects' | 'members' | 'time';

export interface Walking {
  mostResults: number;
  showsPrivate: boolean;
  /** Called now and then with the number of objects reached. Rejects to stop the walk. */
  pause(objects: number): Promise<void>;
}

export interface Outcome<Result> {
  results: Result[];
  objects: number;
  /** How many members could not be read without harm. */
  unread: number;
  limit: Limit | undefined;
}

export function limitReached(results: number, objects: number, members: number, most: number): Limit | undefined {
  if (results > most) return 'results';
  if (objects > MOST_OBJECTS) return 'objects';
  return members >= MOST_MEMBERS ? 'members' : undefined;
}
