#include "platform/bindings/c/guard.hpp"

#include <fmt/core.h>
#include <lcdvp/lcdvp.h>

#include <stdexcept>
#include <string>

namespace lcdvp::bindings {
namespace {

constexpr const char* out_of_memory = "out of memory";

thread_local std::string error_text;
thread_local const char* last_error = "";

}  // namespace

void keep_error() noexcept {
  try {
    try {
      throw;
    } catch (const std::bad_alloc&) {
      last_error = out_of_memory;
    } catch (const std::exception& error) {
      error_text = error.what();
      last_error = error_text.c_str();
    } catch (...) {
      last_error = "the locator threw an exception";
    }
  } catch (const std::bad_alloc&) {
    last_error = out_of_memory;
  }
}

void refuse_null(const char* name) { throw std::invalid_argument{fmt::format("{} is NULL", name)}; }

}  // namespace lcdvp::bindings

const char* lcdvp_error() { return lcdvp::bindings::last_error; }
