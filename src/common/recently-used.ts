/** A cache of the values that were asked for most recently. */
export class RecentlyUsed<Value> {
  private readonly values = new Map<string, Value>();

  /** The value under `key`, made if need be. All but the last `limit` are then forgotten. */
  get(key: string, limit: number, make: () => Value): Value {
    const value = this.values.get(key) ?? make();
    this.values.delete(key);
    this.values.set(key, value);
    while (this.values.size > limit) this.values.delete(this.values.keys().next().value!);
    return value;
  }
}
