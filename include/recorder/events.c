#include "recorder.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_hashtable.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

/* Not in the tool headers. It moves a descriptor out of the program's sight, and closes it on exec. */
extern Int VG_(safe_fd)(Int descriptor);

#define BUFFER_WORDS 8192
#define MAX_INSTRUCTION_BYTES 15

typedef struct Definition {
  struct Definition* next;
  UWord pc;
  UInt number;
  ULong bytes[2];
} Definition;

static Int pipe_out = -1;
static ULong buffer[BUFFER_WORDS];
static UInt used;
static VgHashTable* definitions;

void open_events(Int descriptor) {
  pipe_out = VG_(safe_fd)(descriptor);
  definitions = VG_(HT_construct)("definitions");
}

void close_events(void) {
  if (pipe_out >= 0) VG_(close)(pipe_out);
  pipe_out = -1;
}

void flush_events(void) {
  const UChar* next = (const UChar*)buffer;
  const UChar* end = (const UChar*)(buffer + used);
  used = 0;
  while (pipe_out >= 0 && next < end) {
    Int written = VG_(write)(pipe_out, next, end - next);
    if (written > 0) next += written;
    else if (written != -VKI_EINTR) VG_(exit)(1); /* nobody is listening any more */
  }
}

void send_word(ULong word) {
  buffer[used++] = word;
  if (used == BUFFER_WORDS) flush_events();
}

/* An instruction that Valgrind could not decode has no size. It gets as many bytes as one can have. */
static UInt readable_bytes(Addr pc) {
  UInt size = MAX_INSTRUCTION_BYTES;
  while (size > 0 && !VG_(am_is_valid_for_client)(pc, size, VKI_PROT_READ)) size--;
  return size;
}

UInt define_instruction(Addr pc, UInt size) {
  ULong bytes[2] = {0, 0};
  VG_(memcpy)(bytes, (const void*)pc, size > 0 ? VG_MIN(size, MAX_INSTRUCTION_BYTES) : readable_bytes(pc));
  Definition* known = VG_(HT_lookup)(definitions, pc);
  if (known && VG_(memcmp)(known->bytes, bytes, sizeof bytes) == 0) return known->number;
  if (!known) {
    known = VG_(malloc)("definition", sizeof *known);
    known->pc = pc;
    known->number = VG_(HT_count_nodes)(definitions);
    VG_(HT_add_node)(definitions, known);
  }
  VG_(memcpy)(known->bytes, bytes, sizeof bytes);
  send_word(event(EVENT_DEFINITION, size, known->number));
  send_word(pc);
  send_word(bytes[0]);
  send_word(bytes[1]);
  return known->number;
}
