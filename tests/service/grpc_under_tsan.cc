// Lets the service's tests run under TSan, although Debian's gRPC is not instrumented. TSan cannot
// see that starting an operation happens before the completion queue delivers it, so two of gRPC's
// functions are wrapped to tell it. That needs gRPC as a shared library.
//
// The `tsan` preset leaves out two tests: the deepest nesting overflows TSan's own record of the
// call stack, and splitting a large answer takes a minute.
#ifdef __SANITIZE_THREAD__

#include <dlfcn.h>
#include <grpc/grpc.h>
#include <sanitizer/tsan_interface.h>

// TSan cannot see gRPC's locks either, and would report what gRPC passes to memcpy and free. With
// this option it ignores accesses inside the C library, so it misses our own races there too.
extern "C" const char* __tsan_default_options() { return "ignore_interceptors_accesses=1"; }

// An in-process channel hands a message's bytes to the other side unseen. Only the test's client
// reads and writes messages through these traits.
extern "C" const char* __tsan_default_suppressions() {
  return "race:grpc::SerializationTraits<refsynth::v1::";
}

grpc_call_error grpc_call_start_batch(grpc_call* call, const grpc_op* ops, size_t count, void* tag,
                                      void* reserved) {
  static const auto original =
      reinterpret_cast<decltype(&grpc_call_start_batch)>(dlsym(RTLD_NEXT, __func__));
  if (tag != nullptr) __tsan_release(tag);
  return original(call, ops, count, tag, reserved);
}

grpc_event grpc_completion_queue_next(grpc_completion_queue* queue, gpr_timespec deadline,
                                      void* reserved) {
  static const auto original =
      reinterpret_cast<decltype(&grpc_completion_queue_next)>(dlsym(RTLD_NEXT, __func__));
  const grpc_event event = original(queue, deadline, reserved);
  if (event.type == GRPC_OP_COMPLETE && event.tag != nullptr) __tsan_acquire(event.tag);
  return event;
}

#endif  // __SANITIZE_THREAD__
