import { shortName } from '../../../trace/names.ts';

/** `605.mcf_s-665B`, `mcf_46B`, `gcc.12`, `lbm_sp3`, or `BFS.gcc_O3.drop_500M.length_250M`. */
const SLICE = /^(.+?)[-_.](?:(?:simpoint|sp)[-_.]?|drop_)?(\d+)[kmb]?(?:\.length_\w+)?$/i;

/** The program of which a trace is a slice, and the slice's number, as far as its name tells. */
export function sliceOf(path: string): { program: string; number?: number } {
  const name = shortName(path).normalize();
  const [, program, number] = SLICE.exec(name) ?? [];
  return program ? { program, number: Number(number) } : { program: name };
}
