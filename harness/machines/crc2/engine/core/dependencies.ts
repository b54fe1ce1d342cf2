import { ahead, allocateRows, Cells } from '../../../shared/engine/storage';
import { Instruction, MOST_OPERANDS, rob, Use } from './rob';

const REGISTER_BITS = 8;
const REGISTERS = 1 << REGISTER_BITS;

/** The register dependencies within a lap. */
export namespace dependencies {
  /** A stack of writers for each register. Completed ones are popped when a reader meets them. */
  const youngestWriter = changetype<Cells<Use>>(memory.data(REGISTERS * sizeof<usize>()));
  /** The bottom of every stack. */
  const noWriter = changetype<Use>(memory.data(offsetof<Use>()));
  let uses = changetype<Use>(0);
  let nextUse = changetype<Use>(0);

  export function build(): void {
    uses = allocateRows<Use>(2 * MOST_OPERANDS * rob.size);
    noWriter.instruction = rob.nobody;
  }

  export function startLap(): void {
    nextUse = uses;
    for (let register = 0; register < REGISTERS; register++) youngestWriter[register] = noWriter;
  }

  /**
   * Makes each source wait for its youngest writer that has not completed, which as in the kit need not be the latest.
   * Returns how many have one.
   */
  export function linkSources(instruction: Instruction): i32 {
    let open = 0;
    for (let registers = instruction.sources; registers !== 0; registers >>= REGISTER_BITS) {
      const register = registers & (REGISTERS - 1);
      let writer = youngestWriter[register];
      while (writer.instruction.isCompleted) {
        writer = changetype<Use>(writer.next);
        youngestWriter[register] = writer;
      }
      if (writer === noWriter) continue;
      const use = createUse(instruction, null);
      writer.instruction.lastReader.next = use;
      writer.instruction.lastReader = use;
      open++;
    }
    return open;
  }

  export function noteDestinations(instruction: Instruction): void {
    instruction.firstReader = null;
    // The field stands in for a use ahead of the first, since `next` is all of a use that is written there.
    instruction.lastReader = changetype<Use>(changetype<usize>(instruction) + offsetof<Instruction>('firstReader'));
    for (let registers = instruction.destinations; registers !== 0; registers >>= REGISTER_BITS) {
      const register = registers & (REGISTERS - 1);
      youngestWriter[register] = createUse(instruction, youngestWriter[register]);
    }
  }

  function createUse(instruction: Instruction, next: Use | null): Use {
    const use = nextUse;
    nextUse = ahead(use);
    use.instruction = instruction;
    use.next = next;
    return use;
  }
}
