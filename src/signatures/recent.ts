/** A map that keeps only the entries set last, for values too large to keep them all. */
export class Recent<Key, Value> extends Map<Key, Value> {
  static readonly #MOST = 24;

  override set(key: Key, value: Value): this {
    this.delete(key);
    if (this.size >= Recent.#MOST) this.delete(this.keys().next().value as Key);
    return super.set(key, value);
  }
}
