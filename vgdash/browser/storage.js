// The browser's storage. What it refuses to keep is kept in memory, for this visit.

export class Shelf {
  /** What the browser refused, by its key. A removal is null. @type {Map<string, string | null>} */
  unsaved = new Map();

  /** @param {() => Storage} storage a function, since even naming the storage throws where it is switched off */
  constructor(storage) {
    this.storage = storage;
  }

  get keys() {
    const all = new Set([...this.attempt((storage) => Object.keys(storage)) ?? [], ...this.unsaved.keys()]);
    return [...all].filter((key) => this.unsaved.get(key) !== null);
  }

  /** @param {string} key */
  get(key) {
    return (this.unsaved.has(key) ? this.unsaved.get(key) : this.attempt((storage) => storage.getItem(key))) ?? null;
  }

  /** Keeps some text, or with null, removes it. @type {(key: string, text: string | null) => void} */
  set(key, text) {
    this.unsaved.set(key, text);
    this.attempt((storage) => {
      if (text === null) storage.removeItem(key);
      else storage.setItem(key, text);
      this.unsaved.delete(key);
    });
  }

  /** Returns the JSON under a key, or `otherwise` if there is none of its kind. @type {<Value extends object>(key: string, otherwise: Value) => Value} */
  read(key, otherwise) {
    try {
      const value = JSON.parse(this.get(key) ?? "");
      return value?.constructor === otherwise.constructor ? value : otherwise;
    } catch {
      return otherwise;
    }
  }

  /** @type {<Result>(use: (storage: Storage) => Result) => Result | undefined} */
  attempt(use) {
    try {
      return use(this.storage());
    } catch {
      return undefined;
    }
  }
}

/** What all tabs share, and what is this tab's own. Both outlive a reload. */
export const [inBrowser, inTab] = [new Shelf(() => localStorage), new Shelf(() => sessionStorage)];
