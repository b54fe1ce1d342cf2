/* A Valgrind tool that tells cachecup what a program executes. It decodes nothing and writes no trace: it sends events
   down a pipe, and harness/trace/recorder/ makes records of them. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_tooliface.h"

/* events.c. An event is a 64-bit word: its kind in 4 bits, a size in 12 and a value in 48. events.ts has the same list. */
typedef enum {
  EVENT_INSTRUCTION, /* value: its number */
  EVENT_LOAD,        /* size and address */
  EVENT_STORE,
  EVENT_DEFINITION,  /* size and number; then a word with the pc, and two with the bytes */
  EVENT_POSITION,    /* value: the instructions executed so far */
  EVENT_BLOCK,       /* value: its address; then a word with its instructions in this interval */
  EVENT_INTERVAL,    /* closes an interval */
  EVENT_UNDECODED,   /* value: the number of an instruction that Valgrind cannot run */
  EVENT_THREAD,
  EVENT_FORK,
  EVENT_EXEC,
  EVENT_END,         /* value: the instructions executed in all */
} EventKind;

#define VALUE_MASK ((1ULL << 48) - 1)
#define MAX_SIZE 0xfff

static inline ULong event(EventKind kind, UInt size, ULong value) {
  return (ULong)kind << 60 | (ULong)VG_MIN(size, MAX_SIZE) << 48 | (value & VALUE_MASK);
}

void open_events(Int descriptor);
void close_events(void);
void send_word(ULong word);
void flush_events(void);
/* The number of the instruction at `pc`. It is defined first if it is new or has changed. */
UInt define_instruction(Addr pc, UInt size);

/* pace.c. A program runs fast, only counted, until it nears a window. There it is translated again, to be taken. */
extern Long countdown; /* instructions until the next checkpoint */
extern Bool is_taking;
extern Bool is_recorded; /* false in other threads and in child processes */

void add_window(ULong start, ULong end);
void set_intervals(ULong start, ULong length, ULong end);
void start_pacing(void);
ULong position(void);
/* Returns 1 if the pace has changed, and every translation must go. */
ULong checkpoint(void);
void set_recorded(Bool recorded);

/* profile.c. Basic-block vectors. */
void start_profile(void);
/* Where the instructions of the block at `pc` are counted, or NULL if there is no profile. */
ULong* block_counter(Addr pc);
void close_interval(Bool is_wanted);

/* strings.c. A string instruction with a repeat prefix counts once for each cache line that it enters. */
Bool is_repeated_string(const UChar* bytes, UInt size);
void step_string(ULong instruction, ULong* block, ULong first, Addr first_address, ULong second, Addr second_address);

/* instrument.c */
IRSB* instrument(VgCallbackClosure* closure, IRSB* in, const VexGuestLayout* layout, const VexGuestExtents* extents,
                 const VexArchInfo* host, IRType guest_word, IRType host_word);
