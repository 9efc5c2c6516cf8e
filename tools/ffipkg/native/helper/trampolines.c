/* Makes C functions for JavaScript's. Each is a few instructions that pass its own record to ffipkg_callback_entry. */
#include "helper.h"

#define STUB_SIZE 32
#define BLOCK_SIZE 128
/* An ended worker's block rests until this many others do, so that a late call finds it empty. */
#define RESTING_BLOCKS 64

typedef struct TrampolineBlock {
  struct TrampolineBlock *next;
  uint8_t *code;
  size_t used;
  Trampoline trampolines[BLOCK_SIZE];
} TrampolineBlock;

/* The oldest first. */
static TrampolineBlock *resting, **end_of_resting = &resting;
static size_t resting_count;

static void write_stub(uint8_t *stub, const Trampoline *trampoline) {
#if defined(__x86_64__)
  static const uint8_t code[] = {
      0x49, 0xba, 0, 0, 0, 0, 0, 0, 0, 0, /* movabs $trampoline, %r10 */
      0x41, 0xff, 0x22,                   /* jmp *(%r10) */
  };
  const size_t address_at = 2;
#else
  static const uint32_t code[] = {
      0x58000090, /* ldr x16, . + 16 */
      0xf9400211, /* ldr x17, [x16] */
      0xd61f0220, /* br x17 */
  };
  const size_t address_at = 16;
#endif
  memcpy(stub, code, sizeof code);
  memcpy(stub + address_at, &trampoline, sizeof trampoline);
}

static TrampolineBlock *new_block(void) {
  uint8_t code[BLOCK_SIZE * STUB_SIZE] = {0};
  TrampolineBlock *block = calloc(1, sizeof *block);
  if (!block) return NULL;
  for (size_t i = 0; i < BLOCK_SIZE; i++) {
    block->trampolines[i].entry = ffipkg_callback_entry;
    write_stub(code + i * STUB_SIZE, &block->trampolines[i]);
  }
  if ((block->code = executable_copy(code, sizeof code))) return block;
  free(block);
  return NULL;
}

static TrampolineBlock *block_with_room(Context *context) {
  TrampolineBlock *block = context->blocks;
  if (block && block->used < BLOCK_SIZE) return block;
  if (resting_count > RESTING_BLOCKS) {
    block = resting;
    resting = block->next;
    resting_count--;
  } else if (!(block = new_block())) return NULL;
  block->used = 0;
  block->next = context->blocks;
  return context->blocks = block;
}

static void retire_trampolines(Context *context) {
  lock(&contexts_lock);
  for (TrampolineBlock *block; (block = context->blocks);) {
    for (size_t i = 0; i < block->used; i++) {
      __atomic_store_n(&block->trampolines[i].thread_id, 0, __ATOMIC_RELAXED);
      block->trampolines[i].context = NULL;
    }
    context->blocks = block->next;
    block->next = NULL;
    *end_of_resting = block;
    end_of_resting = &block->next;
    resting_count++;
  }
  unlock(&contexts_lock);
}

typedef void *(*ClaimThunk)(void (*target)(void **));

/* A gateway has only a few thunks for a signature, so the whole process shares one. */
static void *thunk_from(ClaimThunk claim) {
  static struct Claimed {
    struct Claimed *next;
    ClaimThunk claim;
    void *thunk;
  } *all;
  struct Claimed *claimed = all;
  while (claimed && claimed->claim != claim) claimed = claimed->next;
  if (!claimed && (claimed = malloc(sizeof *claimed))) {
    *claimed = (struct Claimed){all, claim, claim(ffipkg_helper_forwarded)};
    all = claimed;
  }
  return claimed ? claimed->thunk : NULL;
}

/*
 * Takes the runtime's number for it, how many words of its arguments lie on the stack, whether its type is that of
 * a signal handler, and the gateway's source of thunks or 0. Gives its address, or 0 if the system has no room for code.
 */
static napi_value js_make_trampoline(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  uint8_t *address = NULL;
  ClaimThunk claim;
  *(void **)&claim = address_from(arguments.numbers[3]);
  lock(&contexts_lock);
  void *thunk = claim ? thunk_from(claim) : NULL;
  TrampolineBlock *block = claim && !thunk ? NULL : block_with_room(arguments.context);
  if (block) {
    Trampoline *trampoline = &block->trampolines[block->used];
    trampoline->context = arguments.context;
    trampoline->thunk = thunk;
    trampoline->id = (uint32_t)arguments.numbers[0];
    trampoline->stack_words = (uint16_t)arguments.numbers[1];
    trampoline->may_handle_signals = arguments.numbers[2] != 0;
    __atomic_store_n(&trampoline->thread_id, current_thread_id(), __ATOMIC_RELAXED);
    address = block->code + STUB_SIZE * block->used++;
  }
  unlock(&contexts_lock);
  return address_value(env, address);
}
