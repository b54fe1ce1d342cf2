#include "recorder.h"

#define LINE_BITS 6

static Bool is_other_prefix(UChar byte) {
  Bool is_segment = (byte & 0xe7) == 0x26 || byte == 0x64 || byte == 0x65;
  return is_segment || byte == 0x66 || byte == 0x67 || (byte & 0xf0) == 0x40;
}

Bool is_repeated_string(const UChar* bytes, UInt size) {
  Bool repeats = False;
  for (UInt index = 0; index < size; index++) {
    UChar byte = bytes[index];
    if (byte == 0xf2 || byte == 0xf3) repeats = True;
    else if (!is_other_prefix(byte)) return repeats && byte >= 0xa4 && byte <= 0xaf && byte != 0xa8 && byte != 0xa9;
  }
  return False;
}

/* Called for each element. `first` and `second` are its accesses' events, less their addresses; `second` may be 0. */
void step_string(ULong instruction, ULong* block, ULong first, Addr first_address, ULong second, Addr second_address) {
  static struct {
    ULong instruction, position;
    Addr first_line, second_line;
  } last;
  if (!is_recorded) return;
  Addr first_line = first_address >> LINE_BITS, second_line = second_address >> LINE_BITS;
  Bool goes_on = instruction == last.instruction && position() == last.position;
  if (goes_on && first_line == last.first_line && second_line == last.second_line) return;
  countdown--;
  if (block) ++*block;
  last.instruction = instruction;
  last.position = position();
  last.first_line = first_line;
  last.second_line = second_line;
  if (!is_taking) return;
  send_word(event(EVENT_INSTRUCTION, 0, define_instruction(instruction & VALUE_MASK, instruction >> 48)));
  send_word(first | (first_address & VALUE_MASK));
  if (second) send_word(second | (second_address & VALUE_MASK));
}
