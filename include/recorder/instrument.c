#include "recorder.h"

#include "pub_tool_machine.h"

/* A block while it is rewritten. */
typedef struct {
  IRSB* out;
  ULong* counter;
  UInt uncounted;
  ULong string; /* the pc and, above it, the size of the repeated string instruction that we are in; or 0 */
  UInt string_accesses;
  IRExpr* string_arguments[4];
  /* Valgrind loads a gather's masked-off lane from the stack, choosing the address by this condition. */
  IRTemp chosen;
  IRExpr* condition;
} Rewrite;

static void on_instruction(ULong word) {
  if (is_recorded) send_word(word);
}

static void on_access(ULong word, Addr address) {
  if (is_recorded) send_word(word | (address & VALUE_MASK));
}

static void on_undecoded(ULong word) {
  send_word(word);
  flush_events();
}

static IRExpr* constant(ULong value) {
  return IRExpr_Const(IRConst_U64(value));
}

static IRExpr* bind(IRSB* out, IRType type, IRExpr* value) {
  IRTemp temporary = newIRTemp(out->tyenv, type);
  addStmtToIRSB(out, IRStmt_WrTmp(temporary, value));
  return IRExpr_RdTmp(temporary);
}

static IRDirty* call(IRSB* out, void* helper, IRExpr** arguments, IRExpr* guard) {
  IRDirty* dirty = unsafeIRDirty_0_N(0, "recorder", VG_(fnptr_to_fnentry)(helper), arguments);
  if (guard) dirty->guard = guard;
  addStmtToIRSB(out, IRStmt_Dirty(dirty));
  return dirty;
}

static IRExpr* load_word(IRSB* out, void* word) {
  return bind(out, Ity_I64, IRExpr_Load(Iend_LE, Ity_I64, constant((Addr)word)));
}

static void add_to(IRSB* out, void* word, Long amount) {
  IRExpr* sum = bind(out, Ity_I64, IRExpr_Binop(Iop_Add64, load_word(out, word), constant(amount)));
  addStmtToIRSB(out, IRStmt_Store(Iend_LE, constant((Addr)word), sum));
}

static void add_checkpoint(IRSB* out, Addr pc) {
  IRExpr* is_due = bind(out, Ity_I1, IRExpr_Binop(Iop_CmpLE64S, load_word(out, &countdown), constant(0)));
  IRTemp answer = call(out, checkpoint, mkIRExprVec_0(), is_due)->tmp = newIRTemp(out->tyenv, Ity_I64);
  IRExpr* has_changed = bind(out, Ity_I1, IRExpr_Binop(Iop_CmpEQ64, IRExpr_RdTmp(answer), constant(1)));
  addStmtToIRSB(out, IRStmt_Exit(has_changed, Ijk_InvalICache, IRConst_U64(pc), out->offsIP));
}

/* Before each way out of a block. */
static void settle(Rewrite* block) {
  if (block->uncounted > 0) add_to(block->out, &countdown, -(Long)block->uncounted);
  if (block->uncounted > 0 && block->counter) add_to(block->out, block->counter, block->uncounted);
  block->uncounted = 0;
  if (block->string_accesses == 0) return;
  IRExpr** given = block->string_arguments;
  if (block->string_accesses == 1) given[2] = given[3] = constant(0);
  IRExpr *string = constant(block->string), *counter = constant((Addr)block->counter);
  call(block->out, step_string, mkIRExprVec_6(string, counter, given[0], given[1], given[2], given[3]), NULL);
  block->string_accesses = 0;
}

static void start_instruction(Rewrite* block, Addr pc, UInt size) {
  if (block->string) settle(block);
  block->chosen = IRTemp_INVALID;
  block->string = is_repeated_string((const UChar*)pc, size) ? (ULong)size << 48 | pc : 0;
  if (size == 0) {
    call(block->out, on_undecoded, mkIRExprVec_1(constant(event(EVENT_UNDECODED, 0, define_instruction(pc, 0)))), NULL);
  } else if (!block->string) {
    block->uncounted++;
    if (!is_taking) return;
    IRExpr* word = constant(event(EVENT_INSTRUCTION, 0, define_instruction(pc, size)));
    call(block->out, on_instruction, mkIRExprVec_1(word), NULL);
  }
}

static void add_access(Rewrite* block, EventKind kind, IRExpr* address, UInt size, IRExpr* guard) {
  IRExpr* word = constant(event(kind, size, 0));
  if (block->string && block->string_accesses < 2) {
    block->string_arguments[2 * block->string_accesses] = word;
    block->string_arguments[2 * block->string_accesses++ + 1] = address;
  } else if (is_taking) {
    Bool is_chosen = address->tag == Iex_RdTmp && address->Iex.RdTmp.tmp == block->chosen;
    call(block->out, on_access, mkIRExprVec_2(word, address), is_chosen ? block->condition : guard);
  }
}

static void add_accesses(Rewrite* block, const IRStmt* statement) {
#define SIZE_OF(expression) sizeofIRType(typeOfIRExpr(block->out->tyenv, expression))
  if (statement->tag == Ist_WrTmp) {
    IRExpr* value = statement->Ist.WrTmp.data;
    if (value->tag == Iex_Load) add_access(block, EVENT_LOAD, value->Iex.Load.addr, SIZE_OF(value), NULL);
    if (value->tag != Iex_ITE) return;
    block->chosen = statement->Ist.WrTmp.tmp;
    block->condition = value->Iex.ITE.cond;
  } else if (statement->tag == Ist_Store) {
    add_access(block, EVENT_STORE, statement->Ist.Store.addr, SIZE_OF(statement->Ist.Store.data), NULL);
  } else if (statement->tag == Ist_LoadG) {
    const IRLoadG* load = statement->Ist.LoadG.details;
    IRType widened, loaded;
    typeOfIRLoadGOp(load->cvt, &widened, &loaded);
    add_access(block, EVENT_LOAD, load->addr, sizeofIRType(loaded), load->guard);
  } else if (statement->tag == Ist_StoreG) {
    const IRStoreG* store = statement->Ist.StoreG.details;
    add_access(block, EVENT_STORE, store->addr, SIZE_OF(store->data), store->guard);
  } else if (statement->tag == Ist_CAS) {
    const IRCAS* swap = statement->Ist.CAS.details;
    UInt size = SIZE_OF(swap->dataLo) * (swap->dataHi ? 2 : 1);
    add_access(block, EVENT_LOAD, swap->addr, size, NULL);
    add_access(block, EVENT_STORE, swap->addr, size, NULL);
  } else if (statement->tag == Ist_Dirty && statement->Ist.Dirty.details->mFx != Ifx_None) {
    const IRDirty* helper = statement->Ist.Dirty.details;
    if (helper->mFx != Ifx_Write) add_access(block, EVENT_LOAD, helper->mAddr, helper->mSize, helper->guard);
    if (helper->mFx != Ifx_Read) add_access(block, EVENT_STORE, helper->mAddr, helper->mSize, helper->guard);
  }
}

IRSB* instrument(VgCallbackClosure* closure, IRSB* in, const VexGuestLayout* layout, const VexGuestExtents* extents,
                 const VexArchInfo* host, IRType guest_word, IRType host_word) {
  Rewrite block = {.out = deepCopyIRSBExceptStmts(in), .counter = block_counter(closure->nraddr)};
  Int index = 0;
  /* What precedes the first instruction is Valgrind's own. */
  while (index < in->stmts_used && in->stmts[index]->tag != Ist_IMark) addStmtToIRSB(block.out, in->stmts[index++]);
  add_checkpoint(block.out, closure->nraddr);
  for (; index < in->stmts_used; index++) {
    IRStmt* statement = in->stmts[index];
    if (statement->tag == Ist_IMark) start_instruction(&block, statement->Ist.IMark.addr, statement->Ist.IMark.len);
    else if (statement->tag == Ist_Exit) settle(&block);
    else add_accesses(&block, statement);
    addStmtToIRSB(block.out, statement);
  }
  settle(&block);
  return block.out;
}
