#include "recorder.h"

#include "libvex_guest_amd64.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_threadstate.h"

/* The translator's own copy of its settings. The tool headers let them be set only at the start. */
extern VexControl vex_control;

/* Checkpoints lie between blocks, so taking starts early by more than the longest block. */
#define LEAD 128
#define PROGRESS_STEP (1 << 26)
#define NEVER (1LL << 62)

typedef struct {
  ULong start, end;
} Window;

Long countdown;
Bool is_taking;
Bool is_recorded = True;

static ULong checkpoint_at;
static Long paused_countdown;
static Window* windows;
static UInt window_count, next_window;
static ULong intervals_start, interval_length, intervals_end, next_boundary = NEVER;

/* They come in the order of their starts, and may overlap. */
void add_window(ULong start, ULong end) {
  windows = VG_(realloc)("windows", windows, (window_count + 1) * sizeof *windows);
  windows[window_count++] = (Window){start, end};
}

void set_intervals(ULong start, ULong length, ULong end) {
  intervals_start = next_boundary = start;
  interval_length = length;
  intervals_end = end;
  start_profile();
}

ULong position(void) {
  return checkpoint_at - (is_recorded ? countdown : paused_countdown);
}

void set_recorded(Bool recorded) {
  if (recorded == is_recorded) return;
  if (!recorded) paused_countdown = countdown;
  countdown = recorded ? paused_countdown : NEVER;
  is_recorded = recorded;
}

static void stop_program(ULong now) {
  send_word(event(EVENT_END, 0, now));
  flush_events();
  VG_(exit)(0);
}

/* Closes what has ended by now and sets the next checkpoint. Returns whether to take what comes until then. */
static Bool plan(ULong now) {
  for (; now >= next_boundary; next_boundary += interval_length) {
    close_interval(next_boundary > intervals_start);
    if (next_boundary + interval_length > intervals_end) stop_program(now);
  }
  /* A window's last branch needs the instruction after it. */
  while (next_window < window_count && now > windows[next_window].end) next_window++;
  if (window_count > 0 && next_window == window_count) stop_program(now);

  const Window* window = window_count > 0 ? &windows[next_window] : NULL;
  Bool takes = window && now + LEAD >= window->start;
  if (takes) checkpoint_at = window->end + 1;
  else checkpoint_at = VG_MIN(now + PROGRESS_STEP, window ? window->start - LEAD : next_boundary);
  countdown = checkpoint_at - now;
  if (!takes || !is_taking) {
    send_word(event(EVENT_POSITION, 0, now));
    flush_events();
  }
  return takes;
}

/* What is taken is not optimised, because the optimiser removes loads whose values are dead. */
static void set_pace(Bool takes) {
  is_taking = takes;
  vex_control.iropt_level = VG_(clo_vex_control).iropt_level = takes ? 0 : 2;
}

void start_pacing(void) {
  /* Chasing a branch puts instructions in a block that may never run. */
  VG_(clo_vex_control).guest_chase = False;
  VG_(clo_vex_control).iropt_unroll_thresh = 0;
  set_pace(plan(0));
}

static void set_guest_word(PtrdiffT offset, ULong value) {
  VG_(set_shadow_regs_area)(VG_(get_running_tid)(), 0, offset, sizeof value, (const UChar*)&value);
}

ULong checkpoint(void) {
  Bool takes = plan(position());
  if (takes == is_taking) return 0;
  set_pace(takes);
  set_guest_word(offsetof(VexGuestAMD64State, guest_CMSTART), 0x1000);
  set_guest_word(offsetof(VexGuestAMD64State, guest_CMLEN), ~0xfffULL - 1);
  return 1;
}
