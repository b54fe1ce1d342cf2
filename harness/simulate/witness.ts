import type { BuiltPolicy } from '../llc/build.ts';
import { ClockWatch, ledgerDigest } from '../loaders/conduct.ts';
import { isBuiltIn, type LoadedPolicy } from '../loaders/ref.ts';
import type { Clock } from '../policy/contract.ts';
import type { RunRequest } from './request.ts';
import type { RunResult } from './result.ts';

type Build = (clock: Clock) => BuiltPolicy;

/** Notes a policy's conduct in one run. */
export class Witness {
  private readonly clockWatch = new ClockWatch();
  private ledger?: string;

  constructor(
    private readonly request: RunRequest,
    private readonly loaded: LoadedPolicy,
  ) {}

  watching(build: Build): Build {
    if (this.loaded.conduct) return build;
    return (clock) => {
      const built = build(this.clockWatch.watch(clock));
      this.ledger = ledgerDigest(built.ledger.rows());
      return built;
    };
  }

  addTo(result: RunResult): RunResult {
    const { policy, config } = this.request;
    const marks = this.clockWatch.marks(config.cores);
    if (isBuiltIn(policy)) return marks.length > 0 ? { ...result, conduct: { marks } } : result;
    return { ...result, conduct: this.loaded.conduct?.() ?? { ledger: this.ledger, marks } };
  }
}
