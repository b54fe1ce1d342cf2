// What the engine tells the host, at the moment when ChampSim would print it.

/** The first instruction of a new pass over the trace has joined the input queue. */
export declare function onWrap(core: i32): void;
/** The core's turn has ended with its retired count at or past its milestone. The run pauses after this tick. */
export declare function onMilestone(core: i32): void;
export declare function onBackwardReturn(core: i32): void;
export declare function onPagesReused(): void;
