// Exceptions, in both directions.
#pragma once

#include "handles.hpp"

namespace ffipkg {

// A JavaScript exception on its way through C++. It is no std::exception, so that libraries let it pass.
struct js_error {
  shared_handle error;
};

// Describes the exception that is being handled.
ffipkg_local int describe_exception(slot *slots) {
  slot &to = slots[result];
  const char *message = nullptr;
  try {
    throw;
  } catch (const js_error &thrown) {
    to.a = hold<shared_handle>(thrown.error)->number;
    return js_exception;
  } catch (const std::exception &thrown) {
    message = hold<std::string>(thrown.what()).c_str();
  } catch (const std::string &thrown) {
    message = hold<std::string>(thrown).c_str();
  } catch (const char *thrown) {
    if (thrown) message = hold<std::string>(thrown).c_str();
  } catch (...) {}
  const std::type_info *type = abi::__cxa_current_exception_type();
  char *name = type ? abi::__cxa_demangle(type->name(), nullptr, nullptr, nullptr) : nullptr;
  set(to, hold<std::string>(name ? name : "unknown").c_str(), (word)message);
  std::free(name);
  set(slots[self], &hold<std::exception_ptr>(std::current_exception()));
  return cpp_exception;
}

enum answer { failed, returned, unwind };

// For the wrapper of an extern "C" function, which JavaScript calls as it calls C.
ffipkg_local void report_exception() {
  scope call;
  slot slots[first] = {};
  slots[target].a = describe_exception(slots);
  slots[detail].a = -1;
  (this_js_thread ? *this_js_thread : home_of(0)).answer(slots);
}

} // namespace ffipkg
