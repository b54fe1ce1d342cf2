/** The array itself if `index` is within it; otherwise a longer copy. */
export function grownToHold<T extends Int32Array | Float64Array>(array: T, index: number): T {
  if (index < array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(2 * index + 1);
  longer.set(array);
  return longer;
}
