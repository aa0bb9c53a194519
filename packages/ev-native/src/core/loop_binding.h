// Lets an exported function take a loop as its subject, for which JavaScript passes an id.
#pragma once

#include "core/environment.h"
#include "system/binding.h"

template <class Subject>
struct binding::Lookup<Subject, std::enable_if_t<std::is_base_of_v<Services, Subject>>> {
  static constexpr size_t kArguments = 1;

  template <class Invoke, class Refuse>
  static napi_value with(Thread& thread, napi_value* values, Invoke invoke, Refuse refuse) {
    uint32_t id;
    auto loop = read(thread.napi(), values[0], id) ? static_cast<Environment&>(thread).find(id) : nullptr;
    if (!loop) return refuse();
    if constexpr (std::is_const_v<Subject>) {
      return invoke(static_cast<Subject&>(*loop));
    } else {
      Services::Change change(*loop);
      return invoke(static_cast<Subject&>(*loop));
    }
  }
};
