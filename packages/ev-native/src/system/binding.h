// Turns plain C++ functions into JavaScript ones. JavaScript has checked the arguments and words the errors:
// a function here never throws, and reports failure as a negated errno.
#pragma once

#include <napi.h>

#include <cerrno>
#include <string>
#include <tuple>
#include <type_traits>

#include "system/thread.h"

// The memory of a typed array, valid until JavaScript next runs.
template <class T>
struct Span {
  T* data = nullptr;
  size_t size = 0;
};
using Bytes = Span<char>;

// A result that JavaScript picks up from shared memory, which is cheaper than making a value of it.
template <class T>
struct Shared {
  T value;
};

inline int orErrno(long result) { return result < 0 ? -errno : static_cast<int>(result); }

namespace binding {

inline bool read(napi_env env, napi_value from, int32_t& to) { return !napi_get_value_int32(env, from, &to); }
inline bool read(napi_env env, napi_value from, uint32_t& to) { return !napi_get_value_uint32(env, from, &to); }
inline bool read(napi_env env, napi_value from, double& to) { return !napi_get_value_double(env, from, &to); }
inline bool read(napi_env env, napi_value from, bool& to) { return !napi_get_value_bool(env, from, &to); }

inline bool read(napi_env, napi_value from, napi_value& to) {
  to = from;
  return true;
}

template <class T>
bool read(napi_env env, napi_value from, Span<T>& to) {
  // Node 20 aborts if napi_get_buffer_info is given anything but a view.
  bool isView = false;
  void* data;
  napi_is_buffer(env, from, &isView);
  bool found = isView && napi_get_buffer_info(env, from, &data, &to.size) == napi_ok;
  // Node-API does not promise to count a DataView among the buffers.
  if (!found && napi_get_dataview_info(env, from, &to.size, &data, nullptr, nullptr) != napi_ok) return false;
  to.data = static_cast<T*>(data);
  to.size /= sizeof(T);
  return reinterpret_cast<uintptr_t>(data) % alignof(T) == 0;
}

inline bool read(napi_env env, napi_value from, std::string& to) {
  Bytes bytes;
  if (!read(env, from, bytes)) return false;
  if (bytes.size > 0) to.assign(bytes.data, bytes.size);
  return true;
}

template <class T>
napi_value write(napi_env env, T value) {
  napi_value result = nullptr;
  if constexpr (std::is_same_v<T, int>) {
    napi_create_int32(env, value, &result);
  } else if constexpr (std::is_same_v<T, bool>) {
    napi_get_boolean(env, value, &result);
  } else if constexpr (std::is_same_v<T, napi_value>) {
    result = value;
  } else {
    napi_create_double(env, value, &result);
  }
  return result;
}

template <class T>
T share(Shared<T> result) {
  return result.value;
}

inline int32_t share(int error) { return error; }

// A function's first parameter is its subject. This finds it: here the thread, which takes no argument.
template <class Subject, class = void>
struct Lookup {
  static constexpr size_t kArguments = 0;

  template <class Invoke, class Refuse>
  static napi_value with(Thread& thread, napi_value*, Invoke invoke, Refuse) {
    return invoke(static_cast<Subject&>(thread));
  }
};

template <auto Function, class Result, class Subject, class... Args>
napi_value call(Result (*)(Subject&, Args...), napi_env env, napi_callback_info info) {
  size_t count = sizeof...(Args) + Lookup<Subject>::kArguments;
  napi_value values[sizeof...(Args) + 1];
  void* data;
  napi_get_cb_info(env, info, &count, values, nullptr, &data);
  auto& thread = *static_cast<Thread*>(data);

  std::tuple<std::decay_t<Args>...> args;
  [[maybe_unused]] napi_value* next = values + Lookup<Subject>::kArguments;
  auto answer = [&](auto result) -> napi_value {
    if constexpr (std::is_class_v<Result>) {
      thread.setResult(share(result));
      return nullptr;
    } else {
      return write(env, result);
    }
  };
  if (!std::apply([&](auto&... arg) { return (read(env, *next++, arg) && ...); }, args)) return answer(-EINVAL);

  auto invoke = [&](Subject& subject) -> napi_value {
    auto bound = [&](auto&... arg) { return Function(subject, arg...); };
    if constexpr (std::is_void_v<Result>) {
      std::apply(bound, args);
      return nullptr;
    } else {
      return answer(std::apply(bound, args));
    }
  };
  return Lookup<Subject>::with(thread, values, invoke, [&] { return answer(-EINVAL); });
}

template <auto Function>
napi_value callback(napi_env env, napi_callback_info info) {
  return call<Function>(Function, env, info);
}

// The same in a single frame.
template <auto Function>
[[gnu::flatten]] napi_value hotCallback(napi_env env, napi_callback_info info) {
  return call<Function>(Function, env, info);
}

}  // namespace binding

class Exports {
 public:
  Exports(Thread& thread, Napi::Object object) : thread_(thread), object_(object) {}

  template <auto Function>
  void function(const char* name) {
    add(name, binding::callback<Function>);
  }

  template <auto Function>
  void hotFunction(const char* name) {
    add(name, binding::hotCallback<Function>);
  }

  void constant(const char* name, double value) {
    napi_set_named_property(object_.Env(), object_, name, binding::write(object_.Env(), value));
  }

 private:
  void add(const char* name, napi_callback callback) {
    napi_value value = nullptr;
    napi_create_function(object_.Env(), name, NAPI_AUTO_LENGTH, callback, &thread_, &value);
    napi_set_named_property(object_.Env(), object_, name, value);
  }

  Thread& thread_;
  Napi::Object object_;
};

// A file that has functions for JavaScript defines one of these, and needs no line anywhere else.
class Exporter {
 public:
  explicit Exporter(void (*add)(Exports&)) noexcept : add_(add), next_(first_) { first_ = this; }

  static void addAll(Exports& exports) {
    for (const Exporter* each = first_; each; each = each->next_) each->add_(exports);
  }

 private:
  static inline const Exporter* first_ = nullptr;
  void (*add_)(Exports&);
  const Exporter* next_;
};
