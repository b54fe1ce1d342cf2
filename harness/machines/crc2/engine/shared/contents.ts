// The LLC's lines are the host's, since its policy runs there. Each call shows it a request.

/** Returns true on a hit. */
export declare function lookUp(address: f64, core: i32, type: i32, pcLow: u32, pcHigh: u32, history: i32): bool;
/** Returns the way, or -1 if the install is blocked. */
export declare function install(address: f64, core: i32, type: i32, pcLow: u32, pcHigh: u32, history: i32): i32;
/** The stream prefetcher, for a policy that needs its hints. It answers through `prefetchInPage`. */
export declare function followStream(address: f64): void;
