#pragma once

#include <lcdvp/lcdvp.h>

#include <stdexcept>
#include <type_traits>

namespace lcdvp::hdl {

/// Turns the failure of a C function into std::runtime_error.
template <class Result>
Result checked(Result result) {
  if constexpr (std::is_pointer_v<Result>) {
    if (result != nullptr) return result;
  } else {
    if (result != -1) return result;
  }
  throw std::runtime_error{lcdvp_error()};
}

}  // namespace lcdvp::hdl
