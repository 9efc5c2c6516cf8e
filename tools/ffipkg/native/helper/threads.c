/*
 * Asynchronous calls. They run on threads of the helper's own, so that a call which blocks holds up nothing of Node's.
 *
 * While calls wait, one thread is always on its way to them, and it calls up the next before it starts its own call.
 * So a burst of short calls wakes few threads. Beyond one thread for each processor, the pool grows only when its
 * threads are blocked, or when no call has ended for a long time.
 */
#include "helper.h"

#define FEWEST_THREADS 4
#define IDLE_MILLISECONDS 5000
#define TICK_MILLISECONDS 2
/* How many ticks busy threads get to end a call. It doubles for as long as none does. */
#define FIRST_PATIENCE 25
#define MOST_PATIENCE 500

/* How to ask a library about this thread's last failure. The runtime's calls/failure-query.ts writes it. */
typedef struct {
  int64_t describe;
  /* The bits of the result's register that are no part of the result. */
  int64_t unused_bits;
  /* The ranges of results that mean success. */
  int64_t count;
  struct {
    int64_t first, last;
  } successes[];
} FailureQuery;

typedef struct {
  Message message;
  Context *context;
  const FailureQuery *query;
  /* A copy of its answer, since this thread's next call may replace that. */
  char *failure;
  SystemError error;
  const char *note;
  Frame frame;
} Job;

typedef struct Worker {
  struct Worker *next;
  ThreadClock clock;
} Worker;

/* The process has one that grows and shrinks. Each thread that the program asks for is another, with one worker. */
typedef struct Pool {
  struct Pool *next;
  bool is_own_thread, is_closed;
  Queue jobs;
  Semaphore wake;
  Worker *workers;
  size_t threads, idle;
  /* A thread has been woken, or started, and has not yet looked at the queue. */
  bool is_waking, is_growing;
  /* How many more threads may start without waiting. */
  size_t allowance;
  size_t ended_jobs;
  int patience;
} Pool;

static Lock pools_lock = LOCK_INITIALIZER;
static Pool shared_pool;
static size_t usual_threads;

static void *work(void *pool);

/* Returns whether the caller must post the semaphore. It first unlocks, or the woken thread would wait again at once. */
static bool call_up_thread(Pool *pool) {
  if (!pool->jobs.first || pool->is_waking) return false;
  if (pool->idle > 0) {
    pool->idle--;
    return pool->is_waking = true;
  }
  if (!pool->is_growing && !(pool->is_own_thread && pool->threads > 0) && start_thread(work, pool)) {
    pool->is_growing = true;
    pool->threads++;
  }
  return false;
}

static uint64_t time_used_by(const Pool *pool) {
  uint64_t sum = 0;
  for (const Worker *worker = pool->workers; worker; worker = worker->next) sum += thread_clock_read(worker->clock);
  return sum;
}

/* A new thread waits here until it is needed. */
static void wait_for_admission(Pool *pool) {
  if (pool->is_own_thread || pool->threads <= usual_threads) return;
  if (pool->allowance > 0) {
    pool->allowance--;
    return;
  }
  for (int ticks = 0; pool->jobs.first; ticks++) {
    uint64_t used = time_used_by(pool);
    size_t ended = pool->ended_jobs;
    unlock(&pools_lock);
    sleep_for(TICK_MILLISECONDS);
    lock(&pools_lock);
    if (time_used_by(pool) - used < TICK_MILLISECONDS * 1000 / 10) {
      pool->allowance = pool->threads / 2;
      return;
    }
    if (pool->ended_jobs != ended) {
      ticks = 0;
      pool->patience = FIRST_PATIENCE;
    } else if (ticks >= pool->patience) {
      if (pool->patience < MOST_PATIENCE) pool->patience *= 2;
      return;
    }
  }
}

/* Returns false if the thread should end. */
static bool wait_for_jobs(Pool *pool) {
  if (pool->is_closed) return false;
  pool->allowance = 0;
  pool->idle++;
  for (;;) {
    unlock(&pools_lock);
    bool is_woken = await_semaphore(&pool->wake, pool->is_own_thread ? FOR_EVER : IDLE_MILLISECONDS);
    lock(&pools_lock);
    if (is_woken) {
      pool->is_waking = false;
      return true;
    }
    /* Otherwise this one has just been counted on, and the semaphore is posted. */
    if (pool->idle > 0) {
      pool->idle--;
      return false;
    }
  }
}

static char *describe_failure(const FailureQuery *query, uint64_t word) {
  int64_t result = (int64_t)(word << query->unused_bits) >> query->unused_bits;
  for (int64_t index = 0; index < query->count; index++)
    if (result >= query->successes[index].first && result <= query->successes[index].last) return NULL;
  const char *text = ((const char *(*)(void))(uintptr_t)query->describe)();
  size_t size = text ? strlen(text) + 1 : 0;
  char *copy = text ? malloc(size) : NULL;
  return copy ? memcpy(copy, text, size) : NULL;
}

static void run_job(Thread *thread, Job *job) {
  Context *context = job->context;
  thread->frame = &job->frame;
  thread->job = job->frame.id;
  if ((thread->note = job->note)) need_signal_stack();
  if (!__atomic_load_n(&context->is_closed, __ATOMIC_RELAXED)) {
    system_error_set(job->error);
    make_call(thread);
    job->error = system_error_get();
    if (job->query && !job->frame.status) job->failure = describe_failure(job->query, job->frame.result_word);
  }
  lock(&contexts_lock);
  post(context, &job->message);
  unlock(&contexts_lock);
}

static void *work(void *data) {
  Pool *pool = data;
  Thread thread = {0};
  thread_local_set(THREAD_STATE, &thread);
  lock(&pools_lock);
  wait_for_admission(pool);
  pool->is_growing = false;
  Worker self = {pool->workers, thread_clock_open()};
  pool->workers = &self;
  do {
    for (Job *job; (job = (Job *)dequeue(&pool->jobs)); pool->ended_jobs++) {
      Context *context = job->context;
      bool must_wake = call_up_thread(pool);
      unlock(&pools_lock);
      if (must_wake) post_semaphore(&pool->wake);
      run_job(&thread, job);
      lock(&pools_lock);
      if (--context->unfinished_jobs == 0 && context->all_finished) post_semaphore(context->all_finished);
    }
  } while (wait_for_jobs(pool));

  Worker **link = &pool->workers;
  while (*link != &self) link = &(*link)->next;
  *link = self.next;
  pool->threads--;
  unlock(&pools_lock);
  thread_clock_close(self.clock);
  thread_local_set(THREAD_STATE, NULL);
  if (pool->is_own_thread) {
    destroy_semaphore(&pool->wake);
    free(pool);
  }
  return NULL;
}

static void discard_job(Message *job) {
  free(((Job *)job)->failure);
  free(job);
}

static void complete_job(Context *context, Message *message) {
  Job *job = (Job *)message;
  Frame *frame = context->thread.frame;
  const char *result = job->frame.returns_text ? (const char *)(uintptr_t)job->frame.result_word : NULL;
  size_t count = job->failure ? 2 : job->frame.returns_text ? 1 : 0;
  napi_value texts[2] = {0};
  for (size_t index = 0; index < count; index++) texts[index] = text_value(context->env, index ? job->failure : result);
  frame->id = job->frame.id;
  frame->status = job->frame.status;
  frame->result_word = job->frame.result_word;
  frame->result_float = job->frame.result_float;
  frame->error_number = job->error.number;
  system_error_set(job->error);
  take_last_error();
  discard_job(message);
  release_event_loop(context);
  napi.call_function(context->env, context->on_completion, context->on_completion, count, texts, &(napi_value){NULL});
}

/* Makes the call that the frame describes. Takes a thread of the program's own and a `FailureQuery`, each or 0. */
static napi_value js_submit(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  Context *context = arguments.context;
  Pool *pool = arguments.numbers[0] ? address_from(arguments.numbers[0]) : &shared_pool;
  Job *job = malloc(sizeof *job);
  if (!job) return throw_error(env, "there is no memory left for another asynchronous call");
  job->message = (Message){NULL, complete_job, discard_job};
  job->context = context;
  job->query = address_from(arguments.numbers[1]);
  job->failure = NULL;
  job->note = context->thread.note;
  job->frame = *context->thread.frame;
  give_last_error();
  job->error = (SystemError){job->frame.error_number, system_error_get().last_error};

  lock(&pools_lock);
  if (!usual_threads) {
    usual_threads = processor_count() > FEWEST_THREADS ? processor_count() : FEWEST_THREADS;
    shared_pool.patience = FIRST_PATIENCE;
    create_semaphore(&shared_pool.wake);
  }
  enqueue(&pool->jobs, &job->message);
  bool must_wake = call_up_thread(pool), has_thread = pool->threads > 0;
  if (has_thread) context->unfinished_jobs++;
  else dequeue(&pool->jobs);
  unlock(&pools_lock);
  if (must_wake) post_semaphore(&pool->wake);
  if (has_thread) {
    hold_event_loop(context);
    return NULL;
  }
  free(job);
  return throw_error(env, "the system refuses to start a thread");
}

static napi_value js_open_thread(napi_env env, napi_info info) {
  Context *context = arguments_of(env, info).context;
  Pool *pool = calloc(1, sizeof *pool);
  if (!pool) return throw_error(env, "there is no memory left for another thread");
  pool->is_own_thread = true;
  pool->next = context->own_threads;
  create_semaphore(&pool->wake);
  return address_value(env, context->own_threads = pool);
}

/* The thread ends once it has made the calls that it has. */
static void close_thread(Context *context, Pool *pool) {
  Pool **link = &context->own_threads;
  while (*link != pool) link = &(*link)->next;
  *link = pool->next;
  lock(&pools_lock);
  bool has_started = pool->threads > 0;
  pool->is_closed = true;
  if (pool->idle > 0) post_semaphore(&pool->wake);
  unlock(&pools_lock);
  if (has_started) return;
  destroy_semaphore(&pool->wake);
  free(pool);
}

static napi_value js_close_thread(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  close_thread(arguments.context, address_from(arguments.numbers[0]));
  return NULL;
}

/* A worker's memory goes with it, so it has to wait for the calls that use that memory. The rest are dropped. */
static void end_jobs(Context *context) {
  Semaphore all_finished;
  while (context->own_threads) close_thread(context, context->own_threads);
  create_semaphore(&all_finished);
  lock(&pools_lock);
  context->all_finished = &all_finished;
  bool must_wait = context->unfinished_jobs > 0;
  unlock(&pools_lock);
  if (must_wait) await_semaphore(&all_finished, FOR_EVER);
  destroy_semaphore(&all_finished);
}
