// Checks the arguments that come from C, and keeps exceptions from going back there.
#pragma once

#include <type_traits>

namespace lcdvp::bindings {

/// Keeps the message of the exception that is being handled, for `lcdvp_error`.
void keep_error() noexcept;

/// Returns what `action` does, or 0 if that is nothing. After an exception it returns null or -1.
template <class Action>
auto guarded(const Action& action) noexcept {
  using result = decltype(action());
  try {
    if constexpr (std::is_void_v<result>) {
      action();
      return 0;
    } else {
      return action();
    }
  } catch (...) {
    keep_error();
    if constexpr (std::is_pointer_v<result>) {
      return result{};
    } else {
      return std::conditional_t<std::is_void_v<result>, int, result>{-1};
    }
  }
}

[[noreturn]] void refuse_null(const char* name);

template <class Target>
Target* required(Target* pointer, const char* name) {
  if (pointer == nullptr) refuse_null(name);
  return pointer;
}

}  // namespace lcdvp::bindings
