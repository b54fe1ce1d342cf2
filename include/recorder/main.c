#include "recorder.h"

#include "pub_tool_vki.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_vkiscnums.h"

#define EVENTS_DESCRIPTOR 3
#define MAIN_THREAD 1

static Bool is_child;

static void announce(EventKind kind, ULong value) {
  send_word(event(kind, 0, value));
  flush_events();
}

/* Whether `argument` is `name` followed by `count` numbers, apart by commas. */
static Bool read_numbers(const HChar* argument, const HChar* name, ULong* numbers, UInt count) {
  if (VG_(strncmp)(argument, name, VG_(strlen)(name)) != 0) return False;
  HChar* end = (HChar*)argument + VG_(strlen)(name) - 1;
  for (UInt index = 0; index < count && *end; index++) numbers[index] = VG_(strtoull10)(end + 1, &end);
  return *end == '\0';
}

static Bool take_option(const HChar* argument) {
  ULong numbers[3] = {0};
  if (read_numbers(argument, "--window=", numbers, 2)) add_window(numbers[0], numbers[1]);
  else if (read_numbers(argument, "--intervals=", numbers, 3)) set_intervals(numbers[0], numbers[1], numbers[2]);
  else return False;
  return True;
}

static void print_no_usage(void) {}

static void on_thread_created(ThreadId parent, ThreadId child) {
  if (child != MAIN_THREAD) announce(EVENT_THREAD, position());
}

static void on_thread_running(ThreadId thread, ULong blocks) {
  set_recorded(thread == MAIN_THREAD && !is_child);
}

static void after_fork_in_parent(ThreadId thread) {
  announce(EVENT_FORK, position());
}

static void after_fork_in_child(ThreadId thread) {
  is_child = True;
  set_recorded(False);
  close_events();
}

static void before_syscall(ThreadId thread, UInt number, UWord* arguments, UInt count) {
  if (number == __NR_execve || number == __NR_execveat) announce(EVENT_EXEC, position());
}

static void after_syscall(ThreadId thread, UInt number, UWord* arguments, UInt count, SysRes result) {}

static void start(void) {
  /* A crash would leave a vgcore file in the user's folder. */
  const struct vki_rlimit no_core = {0, 0};
  VG_(setrlimit)(VKI_RLIMIT_CORE, &no_core);
  open_events(EVENTS_DESCRIPTOR);
  start_pacing();
}

static void finish(Int exit_code) {
  announce(EVENT_END, position());
}

static void describe_tool(void) {
  VG_(details_name)("cachecup");
  VG_(details_description)("a trace recorder");
  VG_(details_copyright_author)("");
  VG_(details_bug_reports_to)("cachecup");
  VG_(basic_tool_funcs)(start, instrument, finish);
  VG_(needs_command_line_options)(take_option, print_no_usage, print_no_usage);
  VG_(needs_syscall_wrapper)(before_syscall, after_syscall);
  VG_(track_pre_thread_ll_create)(on_thread_created);
  VG_(track_start_client_code)(on_thread_running);
  VG_(atfork)(NULL, after_fork_in_parent, after_fork_in_child);
}

VG_DETERMINE_INTERFACE_VERSION(describe_tool)
