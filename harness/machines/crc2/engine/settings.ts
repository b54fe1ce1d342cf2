/** A number from the config, such as `setting('l1d', 'ways')`. */
export declare function setting(part: string, key: string): i32;
