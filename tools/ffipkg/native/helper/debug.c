/*
 * FFIPKG_DEBUG: memory that ends at a guard page, and a report of a crash. No JavaScript can run after a crash, so the
 * runtime writes its part of the report ahead of each call and each allocation.
 */
#include "helper.h"

#if defined(_WIN32)
NOT_ON_WINDOWS(js_address_of_block)
NOT_ON_WINDOWS(js_explain_crashes)
NOT_ON_WINDOWS(js_guard_block)
NOT_ON_WINDOWS(js_note_call)
NOT_ON_WINDOWS(js_poison_block)
static void need_signal_stack(void) {}

static void await_callback(const Trampoline *trampoline, Semaphore *is_done) {
  (void)trampoline;
  await_semaphore(is_done, FOR_EVER);
}
#else
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ucontext.h>

/* The addresses of older ones are still never used again, but the report no longer knows what they were. */
#define MOST_REMEMBERED_BLOCKS 65536
#define SIGNAL_STACK_SIZE (128 << 10)
#define LONG_WAIT_SECONDS 2

typedef struct Block {
  struct Block *previous, *next;
  /* The guard page begins at `start + size`. */
  uintptr_t start;
  size_t size;
  char label[];
} Block;

typedef struct {
  Block *first, *last;
  size_t count;
} Blocks;

static const struct {
  int number;
  const char *name;
} CRASHES[] = {{SIGSEGV, "SIGSEGV"}, {SIGBUS, "SIGBUS"}, {SIGILL, "SIGILL"}, {SIGFPE, "SIGFPE"}, {SIGABRT, "SIGABRT"}, {SIGTRAP, "SIGTRAP"}};

static struct sigaction earlier_actions[COUNT(CRASHES)];
static pthread_key_t signal_stack;
static size_t page_size;
static Lock blocks_lock = LOCK_INITIALIZER;
static Blocks live_blocks, poisoned_blocks;

static void append_block(Blocks *blocks, Block *block) {
  block->next = NULL;
  block->previous = blocks->last;
  *(blocks->last ? &blocks->last->next : &blocks->first) = block;
  blocks->last = block;
  blocks->count++;
}

static Block *remove_block(Blocks *blocks, Block *block) {
  *(block->previous ? &block->previous->next : &blocks->first) = block->next;
  *(block->next ? &block->next->previous : &blocks->last) = block->previous;
  blocks->count--;
  return block;
}

static size_t in_whole_pages(size_t size) { return (size + page_size - 1) / page_size * page_size; }

static void *map_nothing(void *address, size_t size) {
  return mmap(address, size, PROT_NONE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE | (address ? MAP_FIXED : 0), -1, 0);
}

/* Takes a size, a label, and how many blocks may be alive. Gives a block, or 0. */
static napi_value js_guard_block(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  size_t size = (size_t)arguments.numbers[0], room = in_whole_pages(size), length = 0;
  if (__atomic_load_n(&live_blocks.count, __ATOMIC_RELAXED) >= arguments.numbers[2]) return number_value(env, 0);
  napi.get_value_string_utf8(env, arguments.values[1], NULL, 0, &length);
  Block *block = malloc(sizeof *block + length + 1);
  char *pages = map_nothing(NULL, room + page_size);
  if (!block || pages == MAP_FAILED || mprotect(pages, room, PROT_READ | PROT_WRITE) != 0) {
    if (pages != MAP_FAILED) munmap(pages, room + page_size);
    free(block);
    return number_value(env, 0);
  }
  block->start = (uintptr_t)pages + room - size;
  block->size = size;
  napi.get_value_string_utf8(env, arguments.values[1], block->label, length + 1, &length);
  lock(&blocks_lock);
  append_block(&live_blocks, block);
  unlock(&blocks_lock);
  return address_value(env, block);
}

static napi_value js_address_of_block(napi_env env, napi_info info) {
  const Block *block = address_from(arguments_of(env, info).numbers[0]);
  return address_value(env, (void *)block->start);
}

/* The memory goes back to the system, and its addresses stay taken. */
static napi_value js_poison_block(napi_env env, napi_info info) {
  Block *block = address_from(arguments_of(env, info).numbers[0]);
  size_t room = in_whole_pages(block->size);
  map_nothing((void *)(block->start + block->size - room), room);
  lock(&blocks_lock);
  append_block(&poisoned_blocks, remove_block(&live_blocks, block));
  if (poisoned_blocks.count > MOST_REMEMBERED_BLOCKS) free(remove_block(&poisoned_blocks, poisoned_blocks.first));
  unlock(&blocks_lock);
  return NULL;
}

/* It takes no lock, since the thread that crashed may hold it. */
static const Block *block_around(const Blocks *blocks, uintptr_t address) {
  const Block *block = blocks->first;
  while (block && address - block->start >= block->size + page_size) block = block->next;
  return block;
}

static void say_text(const char *text) {
  for (ssize_t written; *text && (written = write(STDERR_FILENO, text, strlen(text))) > 0;) text += written;
}

/* Not through stdio, whose lock or heap may be what broke. */
static __attribute__((format(printf, 1, 2))) void say(const char *format, ...) {
  char line[1024];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  say_text(line);
}

typedef struct {
  uintptr_t instruction, stack;
} Position;

static Position position_in(const ucontext_t *state) {
#if defined(__APPLE__) && defined(__aarch64__)
  return (Position){state->uc_mcontext->__ss.__pc, state->uc_mcontext->__ss.__sp};
#elif defined(__APPLE__)
  return (Position){state->uc_mcontext->__ss.__rip, state->uc_mcontext->__ss.__rsp};
#elif defined(__aarch64__)
  return (Position){state->uc_mcontext.pc, state->uc_mcontext.sp};
#else
  return (Position){(uintptr_t)state->uc_mcontext.gregs[REG_RIP], (uintptr_t)state->uc_mcontext.gregs[REG_RSP]};
#endif
}

static void explain_address(uintptr_t address, Position position) {
  const Block *live = block_around(&live_blocks, address), *poisoned = block_around(&poisoned_blocks, address);
  if (poisoned) {
    say("Use after free: C reached byte %zu of memory that the garbage collector has taken.\n"
        "Hold on to it, or pass it through keep(), for as long as C uses it. It was ",
        (size_t)(address - poisoned->start));
    say_text(poisoned->label);
  } else if (live) {
    say("Buffer overrun: C reached byte %zu, which is past the end of ", (size_t)(address - live->start));
    say_text(live->label);
  } else if (address < NULL_PAGES) {
    say("Null pointer: C %s address 0x%zx.\n", address == position.instruction ? "called" : "reached", (size_t)address);
  } else if (address - (position.stack - NULL_PAGES) < 2 * NULL_PAGES) {
    say_text("Stack overflow: C has used up its stack.\n");
  } else {
    say("Bad pointer: C reached address 0x%zx, which it may not read or may not write.\n", (size_t)address);
  }
}

/* The other codes are those of a signal that was sent, or of an address that the processor does not report. */
static bool has_address(const siginfo_t *information) {
  bool is_fault = information->si_signo == SIGSEGV || information->si_signo == SIGBUS;
  return is_fault && (information->si_code == SEGV_MAPERR || information->si_code == SEGV_ACCERR);
}

static void report_crash_outside_c(const char *name, const siginfo_t *information) {
  say("\nffipkg: the process crashed with %s, in no call into C.\n", name);
  if (has_address(information)) {
    say("It reached address 0x%zx. JavaScript may have used a pointer that is wrong, or whose memory C has freed.\n",
        (size_t)(uintptr_t)information->si_addr);
  }
  say_text("Perhaps an earlier call damaged memory, as a second free() does. Valgrind can find such a call.\n");
}

static void report_crash(const char *name, const siginfo_t *information, Position position, const char *note) {
  Dl_info code;
  say("\nffipkg: C crashed with %s.\n", name);
  if (has_address(information)) explain_address((uintptr_t)information->si_addr, position);
  if (dladdr((void *)position.instruction, &code)) {
    say("\nCrashed in: %s (%s+0x%zx)\n", code.dli_sname ? code.dli_sname : "an unnamed function", code.dli_fname,
        (size_t)(position.instruction - (uintptr_t)code.dli_fbase));
  }
  say_text(note ? note : "This thread was in no call from JavaScript.\n");
}

/* The engine provokes faults in the code that it generates, as for WebAssembly's bounds, and handles them itself. */
static void on_crash(int number, siginfo_t *information, void *state) {
  static bool has_crashed;
  size_t kind = 0;
  while (CRASHES[kind].number != number) kind++;
  const struct sigaction *earlier = &earlier_actions[kind];
  const Thread *thread = thread_local_get(THREAD_STATE);
  const Position position = position_in(state);
  const Level *level = thread ? thread->innermost : NULL;
  bool is_in_call = level && level->sp;
  bool is_in_c = is_in_call || (!thread && dladdr((void *)position.instruction, &(Dl_info){0}));

  if (is_in_c) {
    /* The process ends when the first thread that crashed has made its report. */
    if (__atomic_exchange_n(&has_crashed, true, __ATOMIC_SEQ_CST)) sleep_for(1000);
    else report_crash(CRASHES[kind].name, information, position, is_in_call ? thread->note : NULL);
  } else if (earlier->sa_flags & SA_SIGINFO && earlier->sa_handler != SIG_DFL && earlier->sa_handler != SIG_IGN) {
    struct sigaction now;
    earlier->sa_sigaction(number, information, state);
    /* A handler that gives up puts the default action back, which ends the process once this has returned. */
    if (sigaction(number, NULL, &now) == 0 && now.sa_handler == SIG_DFL) report_crash_outside_c(CRASHES[kind].name, information);
    return;
  } else if (earlier->sa_handler == SIG_DFL) {
    report_crash_outside_c(CRASHES[kind].name, information);
  }
  sigaction(number, is_in_c ? &(struct sigaction){.sa_handler = SIG_DFL} : earlier, NULL);
  raise(number);
}

/* Gives whether a synchronous call is what keeps the event loop from the callback. */
static bool report_wait(const Trampoline *trampoline) {
  lock(&contexts_lock);
  const char *note = trampoline->context ? __atomic_load_n(&trampoline->context->thread.note, __ATOMIC_RELAXED) : NULL;
  if (note) {
    say("\nffipkg: a callback from another thread has waited for %d seconds, and cannot run until this call returns.\n"
        "If the call waits for that thread, it never will. Make it through <name>/async, or on a thread().\n",
        LONG_WAIT_SECONDS);
    say_text(note);
  }
  unlock(&contexts_lock);
  return note != NULL;
}

static void await_callback(const Trampoline *trampoline, Semaphore *is_done) {
  bool is_watching = __atomic_load_n(&page_size, __ATOMIC_RELAXED) != 0;
  while (!await_semaphore(is_done, is_watching ? 1000 * LONG_WAIT_SECONDS : FOR_EVER)) {
    is_watching = is_watching && !report_wait(trampoline);
  }
}

static void free_signal_stack(void *stack) {
  sigaltstack(&(stack_t){.ss_flags = SS_DISABLE, .ss_size = SIGNAL_STACK_SIZE}, NULL);
  free(stack);
}

/* Without one, a thread whose stack has overflowed cannot say so. */
static void need_signal_stack(void) {
  stack_t stack;
  if (sigaltstack(NULL, &stack) != 0 || !(stack.ss_flags & SS_DISABLE)) return;
  stack = (stack_t){.ss_sp = malloc(SIGNAL_STACK_SIZE), .ss_size = SIGNAL_STACK_SIZE};
  pthread_setspecific(signal_stack, stack.ss_sp);
  if (stack.ss_sp) sigaltstack(&stack, NULL);
}

static napi_value js_explain_crashes(napi_env env, napi_info info) {
  (void)env, (void)info;
  lock(&blocks_lock);
  if (!page_size) {
    page_size = (size_t)sysconf(_SC_PAGESIZE);
    pthread_key_create(&signal_stack, free_signal_stack);
    struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t i = 0; i < COUNT(CRASHES); i++) sigaction(CRASHES[i].number, &action, &earlier_actions[i]);
  }
  unlock(&blocks_lock);
  need_signal_stack();
  return NULL;
}

/* Takes the address of the text for the calls that follow, and gives that of the text before. */
static napi_value js_note_call(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  const char *before = arguments.context->thread.note;
  arguments.context->thread.note = address_from(arguments.numbers[0]);
  return address_value(env, before);
}
#endif
