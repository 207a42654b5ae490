import { distinctSessions, logToJson, parseLog, type Session } from './log.ts';

const PREFIX = 'pellucid-study/game/';

/** Keeps games in this browser. Each has a key of its own, so that two tabs cannot overwrite each other's. */
export class LogStore {
  /** What the browser refused to keep. It can still be exported until the page is closed. */
  private readonly unsaved = new Map<string, Session>();

  constructor(private readonly onProblem: (message: string) => void) {}

  save(session: Session): void {
    try {
      localStorage.setItem(PREFIX + session.id, logToJson([session]));
      this.unsaved.delete(session.id);
    } catch {
      this.unsaved.set(session.id, session);
      this.onProblem('This browser will not keep the log. Save it as JSON before you leave the page.');
    }
  }

  /** A damaged game is reported, and left where it is. */
  load(): Session[] {
    const stored = keys().flatMap((key) => {
      try {
        return parseLog(key, new TextEncoder().encode(localStorage.getItem(key) ?? ''));
      } catch (error) {
        this.onProblem(`A stored game was left out. ${(error as Error).message}`);
        return [];
      }
    });
    return distinctSessions([...stored, ...this.unsaved.values()]);
  }

  clear(): void {
    this.unsaved.clear();
    for (const key of keys()) localStorage.removeItem(key);
  }
}

function keys(): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    // Storage is blocked. `save` says so.
    return [];
  }
}
