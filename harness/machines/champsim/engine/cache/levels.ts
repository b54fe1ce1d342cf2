// A cache's code is compiled once for each of these, with the other levels' rules left out.

export interface Level {
  /** Its requests may be untranslated. */
  readonly translates: bool;
  readonly isTlb: bool;
  /** A write that reaches it is a writeback, and its policy may be the host's. */
  readonly isLower: bool;
}

@unmanaged
export class L1 {
  get translates(): bool {
    return true;
  }

  get isTlb(): bool {
    return false;
  }

  get isLower(): bool {
    return false;
  }
}

@unmanaged
export class Tlb {
  get translates(): bool {
    return false;
  }

  get isTlb(): bool {
    return true;
  }

  get isLower(): bool {
    return false;
  }
}

/** The L2C and the LLC. */
@unmanaged
export class Lower {
  get translates(): bool {
    return false;
  }

  get isTlb(): bool {
    return false;
  }

  get isLower(): bool {
    return true;
  }
}
