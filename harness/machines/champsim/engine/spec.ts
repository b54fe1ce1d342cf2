declare function specPart(spec: usize, key: string): usize;
declare function specItem(spec: usize, index: i32): usize;
declare function specNumber(spec: usize, key: string): f64;

/** An object of the machine's description, which stays with the host. Names and switches come as numbers. */
@unmanaged
export class Spec {
  static get root(): Spec {
    return changetype<Spec>(0);
  }

  part(key: string): Spec {
    return changetype<Spec>(specPart(changetype<usize>(this), key));
  }

  item(index: i32): Spec {
    return changetype<Spec>(specItem(changetype<usize>(this), index));
  }

  int(key: string): i32 {
    return i32(specNumber(changetype<usize>(this), key));
  }

  long(key: string): u64 {
    return u64(specNumber(changetype<usize>(this), key));
  }

  flag(key: string): bool {
    return specNumber(changetype<usize>(this), key) !== 0;
  }
}
