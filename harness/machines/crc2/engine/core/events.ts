// What a core tells the host.

/** The first instruction of a new pass over the trace has been read. */
export declare function onWrap(): void;
/** The turn has ended with the tally at or past its milestone. */
export declare function onMilestone(): void;
/** The core needs another block before its next turn. */
export declare function onHunger(): void;
