// Equality of plain data.

/** Returns whether two values hold the same numbers and texts, however deeply. @type {(a: unknown, b: unknown) => boolean} */
export function same(a, b) {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((one, index) => same(one, b[index]));
  }
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => same(Reflect.get(a, key), Reflect.get(b, key)));
}

/** Returns a function that keeps its last result, for the frames of a drag. @type {<Given extends unknown[], Made>(make: (...given: Given) => Made) => (...given: Given) => Made} */
export function remembering(make) {
  /** @type {{ given: unknown[], made: ReturnType<typeof make> } | undefined} */
  let last;
  return (...given) => (last && same(last.given, given) ? last : (last = { given, made: make(...given) })).made;
}
