import { jobOf } from './in-child.ts';
import { type ChildOptions, Supervisor } from './parent.ts';

/** Keeps child processes for more work of their own kind. Starting one and compiling its code can outlast a short job. */
export class SpareChildren {
  private readonly idle: { readonly kind: string; readonly child: Supervisor }[] = [];

  constructor(private readonly mostIdle: number) {}

  /** As `inChildProcess`, in a process that has only ever had calls of this `kind`. */
  async call<Result, Event = never>(
    kind: string,
    [moduleUrl, exportName, argument]: Parameters<typeof jobOf>,
    options: ChildOptions<Event>,
  ): Promise<Result> {
    options.signal?.throwIfAborted();
    const place = this.idle.findIndex((spare) => spare.kind === kind && spare.child.isAlive);
    const child = place < 0 ? new Supervisor() : this.idle.splice(place, 1)[0].child;
    const result = await child.run(jobOf(moduleUrl, exportName, argument), options, { staysOn: true });
    if (this.idle.length < this.mostIdle) this.idle.push({ kind, child });
    else await child.dismiss();
    return result as Result;
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map(({ child }) => child.dismiss()));
  }
}
