import { createRequest, Request, Type, Wanted } from '../memory/requests';
import { Line, Lines } from './lines';

/** The contents of the L1D or the L2. Each decides for itself whether a dirty victim can leave. */
@unmanaged
export class DirtyLines extends Lines {
  write(request: Request): bool {
    const line = this.find(request.key);
    if (line === null) return false;
    line.isDirty = 1;
    if (request.type !== Type.Writeback) this.touch(line);
    return true;
  }

  writebackOf(victim: Line): Request {
    const writeback = createRequest(victim.key, victim.offset, Type.Writeback, Wanted.ByLlcOnly);
    writeback.sign(0, 0);
    return writeback;
  }

  store(line: Line, request: Request, isDirty: bool): void {
    line.offset = request.offset;
    line.isDirty = i32(isDirty);
    this.replace(line, request.key);
  }
}
