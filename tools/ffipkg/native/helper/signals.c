/*
 * A signal can interrupt the JavaScript engine, or `malloc`, anywhere. So a callback that is called as a signal handler
 * only has its arguments noted. It runs when the call that the signal interrupted returns or calls back, or else from
 * the event loop, where a thread of ours takes it, since a handler may do little more than post a semaphore.
 */
#include "helper.h"

#if defined(_WIN32)
/* Windows calls a handler from `raise`, or on a new thread. */
static void expect_signals(void) {}
static void run_waiting_signal(Context *context) { (void)context; }

static bool defer_if_signal(const Trampoline *trampoline, const Registers *registers, Context *context) {
  (void)trampoline, (void)registers, (void)context;
  return false;
}
#else
#include <signal.h>

enum { EMPTY, FILLING, FULL, RUNNING };

/* Signals of one kind merge while they wait, as the system's do, so each kind needs two of these at most. */
static Signal waiting_signals[2 * NSIG];
static Semaphore signals_waiting;
static sigset_t usually_blocked;

#define ARGUMENT(registers, index) ((registers)->words[8 - WORD_REGISTERS + (index)])

static bool is_installed_handler(const Trampoline *trampoline, const Registers *registers) {
  if (!trampoline->may_handle_signals) return false;
#if defined(__linux__)
  /* A handler returns to the system call rt_sigreturn. */
#if defined(__x86_64__)
  static const uint8_t code[] = {0x48, 0xc7, 0xc0, 0x0f, 0x00, 0x00, 0x00, 0x0f, 0x05};
#else
  static const uint8_t code[] = {0x68, 0x11, 0x80, 0xd2, 0x01, 0x00, 0x00, 0xd4};
#endif
  size_t same = 0;
  while (same < sizeof code && registers->return_address[same] == code[same]) same++;
  return same == sizeof code;
#else
  int number = (int)ARGUMENT(registers, 0);
  sigset_t blocked;
  if (number <= 0 || number >= NSIG || pthread_sigmask(SIG_BLOCK, NULL, &blocked) != 0) return false;
  return sigismember(&blocked, number) && !sigismember(&usually_blocked, number);
#endif
}

/* For a handler in C that calls the callback. Its signal is blocked while it runs. */
static bool has_interrupted_javascript(const Context *context) {
  sigset_t blocked;
  if (context->thread.innermost->sp || !is_on_own_stack(context, &context)) return false;
  pthread_sigmask(SIG_BLOCK, NULL, &blocked);
  for (int number = 1; number < NSIG; number++) {
    if (sigismember(&blocked, number) == 1 && !sigismember(&usually_blocked, number)) return true;
  }
  return false;
}

/* After one of these, the program cannot go on to the event loop. */
static bool is_fatal(int number) {
  return number == SIGSEGV || number == SIGBUS || number == SIGFPE || number == SIGILL || number == SIGABRT;
}

static bool note_signal(Signal *signal, const Trampoline *trampoline, const Registers *registers, bool is_handler) {
  int empty = EMPTY;
  if (!__atomic_compare_exchange_n(&signal->state, &empty, FILLING, false, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED)) return false;
  signal->trampoline = trampoline;
  signal->registers = *registers;
  signal->registers.stack = signal->stack;
  for (int i = 0; i < trampoline->stack_words; i++) signal->stack[i] = registers->stack[i];
  /* With SA_SIGINFO the other two arguments lie on the stack just above. The first is copied, and the second is lost. */
  uintptr_t information = ARGUMENT(registers, 1);
  if (is_handler && information - (uintptr_t)registers < 4096) {
    memcpy(signal->information, (const void *)information, sizeof signal->information);
    ARGUMENT(&signal->registers, 1) = (uintptr_t)signal->information;
  }
  if (is_handler) ARGUMENT(&signal->registers, 2) = 0;
  __atomic_store_n(&signal->state, FULL, __ATOMIC_RELEASE);
  return true;
}

static bool is_waiting(const Trampoline *trampoline, const Registers *registers) {
  for (const Signal *signal = waiting_signals; signal < waiting_signals + COUNT(waiting_signals); signal++) {
    if (__atomic_load_n(&signal->state, __ATOMIC_ACQUIRE) != FULL || signal->trampoline != trampoline) continue;
    if ((int)ARGUMENT(&signal->registers, 0) == (int)ARGUMENT(registers, 0)) return true;
  }
  return false;
}

static bool defer_if_signal(const Trampoline *trampoline, const Registers *registers, Context *context) {
  bool is_handler = is_installed_handler(trampoline, registers);
  if (is_handler && is_fatal((int)ARGUMENT(registers, 0))) return false;
  /* What a thunk passes is gone once it returns. */
  if (!is_handler && (!context || trampoline->thunk || !has_interrupted_javascript(context))) return false;

  Level *level = context ? context->thread.innermost : NULL;
  if (level && level->sp && note_signal(&context->signal, trampoline, registers, is_handler)) {
    level->afterwards |= SIGNAL_WAITS;
  } else if (!is_waiting(trampoline, registers)) {
    SystemError error = system_error_get();
    for (size_t i = 0; i < COUNT(waiting_signals) && !note_signal(&waiting_signals[i], trampoline, registers, is_handler);) i++;
    post_semaphore(&signals_waiting);
    system_error_set(error);
  }
  return true;
}

static void run_waiting_signal(Context *context) {
  if (context->signal.state != FULL) return;
  SystemError error = system_error_get();
  Callback callback = {.trampoline = context->signal.trampoline, .registers = &context->signal.registers};
  context->signal.state = RUNNING;
  run_callback(context, &callback);
  context->signal.state = EMPTY;
  system_error_set(error);
}

static void *carry_signals(void *unused) {
  while (await_semaphore(&signals_waiting, FOR_EVER)) {
    for (Signal *signal = waiting_signals; signal < waiting_signals + COUNT(waiting_signals); signal++) {
      if (__atomic_load_n(&signal->state, __ATOMIC_ACQUIRE) != FULL) continue;
      __atomic_store_n(&signal->state, RUNNING, __ATOMIC_RELAXED);
      relay_callback(&(Callback){.trampoline = signal->trampoline, .registers = &signal->registers});
      __atomic_store_n(&signal->state, EMPTY, __ATOMIC_RELEASE);
    }
  }
  return unused;
}

static void expect_signals(void) {
  static bool has_started;
  lock(&contexts_lock);
  if (!has_started) {
    sigset_t all;
    sigfillset(&all);
    create_semaphore(&signals_waiting);
    /* The new thread must not take a signal that the program waits for elsewhere. */
    pthread_sigmask(SIG_BLOCK, &all, &usually_blocked);
    has_started = start_thread(carry_signals, NULL);
    pthread_sigmask(SIG_SETMASK, &usually_blocked, NULL);
  }
  unlock(&contexts_lock);
}
#endif
