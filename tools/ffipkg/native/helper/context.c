/* The life of a context, and how other threads reach its event loop. */
#include "helper.h"

static void enqueue(Queue *queue, Message *message) {
  message->next = NULL;
  if (queue->first) queue->last->next = message;
  else queue->first = message;
  queue->last = message;
}

static Message *dequeue(Queue *queue) {
  Message *message = queue->first;
  if (message) queue->first = message->next;
  return message;
}

static void post(Context *context, Message *message) {
  if (!context || context->is_closed) {
    message->discard(message);
    return;
  }
  bool was_empty = !context->inbox.first;
  enqueue(&context->inbox, message);
  if (was_empty) napi.call_threadsafe_function(context->channel, NULL, false);
}

/* It takes one message at a time, since promises settle between two calls of the channel, each with its own errno. */
static void receive(napi_env env, napi_value on_completion, void *data, void *unused) {
  (void)unused;
  /* The thread is ending, and the context may be gone. */
  if (!env) return;
  Context *context = data;
  lock(&contexts_lock);
  Message *message = dequeue(&context->inbox);
  bool has_more = context->inbox.first != NULL;
  unlock(&contexts_lock);
  if (has_more) napi.call_threadsafe_function(context->channel, NULL, false);
  context->on_completion = on_completion;
  if (message) message->deliver(context, message);
}

static void hold_event_loop(Context *context) {
  if (context->holds++ == 0) napi.ref_threadsafe_function(context->env, context->channel);
}

static void release_event_loop(Context *context) {
  if (--context->holds == 0) napi.unref_threadsafe_function(context->env, context->channel);
}

/* The event loop will not run again. Threads that wait in a callback, or come to one later, get zero. */
static void close_inbox(Context *context) {
  lock(&contexts_lock);
  context->is_closed = true;
  for (Message *message; (message = dequeue(&context->inbox));) message->discard(message);
  unlock(&contexts_lock);
}

static napi_value js_close_inbox(napi_env env, napi_info info) {
  close_inbox(arguments_of(env, info).context);
  return NULL;
}

static void end_context(void *data) {
  Context *context = data;
  close_inbox(context);
  retire_trampolines(context);
  /* The process is ending, and waits for no call. */
  if (context->is_main) return;
  end_jobs(context);
  end_pollers(context);
  thread_local_set(THREAD_STATE, NULL);
  napi.delete_reference(context->env, context->on_callback);
  napi.delete_reference(context->env, context->memory);
}

static void free_context(napi_env env, void *data, void *hint) {
  (void)env, (void)hint;
  Context *context = data;
  /* A host may take the channel apart before it runs the clean-up hook, which then still needs the context. */
  if (context->is_main || !context->is_closed || thread_local_get(THREAD_STATE)) close_inbox(context);
  else free(context);
}

/* Takes whether this is the main thread, and the functions for callbacks and for completed calls. Gives the frame. */
static napi_value js_attach(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  Context *context = arguments.context;
  napi_value memory;
  void *frame;
  context->env = env;
  context->is_main = arguments.numbers[0] != 0;
  if (napi.create_arraybuffer(env, sizeof(Frame), &frame, &memory) != NAPI_OK ||
      napi.create_reference(env, memory, 1, &context->memory) != NAPI_OK ||
      napi.create_reference(env, arguments.values[1], 1, &context->on_callback) != NAPI_OK ||
      napi.create_threadsafe_function(env, arguments.values[2], NULL, text_value(env, "ffipkg"), 0, 1, context,
                                      free_context, context, receive, &context->channel) != NAPI_OK) {
    return throw_error(env, "the host refuses what the helper needs of Node-API");
  }
  napi.unref_threadsafe_function(env, context->channel);
  napi.add_env_cleanup_hook(env, end_context, context);
  context->thread.frame = memset(frame, 0, sizeof(Frame));
  context->thread.innermost = &context->root;
  thread_local_set(THREAD_STATE, &context->thread);
  if (context->is_main) main_thread_id = current_thread_id();
  return memory;
}
