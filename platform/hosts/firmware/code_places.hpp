#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"

namespace lcdvp::platform {

/// Tells where the CPU is, and on whose behalf.
class code_places {
 public:
  using call_stack = call_origins::call_stack;

  /// Both must outlive this object.
  code_places(const loaded_firmware& firmware, const cpu& processor)
      : firmware_{firmware}, cpu_{processor} {}

  void read(call_stack& stack) const { cpu_.call_stack(stack); }

  /// The outermost function tells the main program, each handler and each task apart.
  std::uint32_t thread_of(const call_stack& stack) {
    const auto [known, is_new] = threads_.try_emplace(stack.back(), stack.back());
    if (!is_new) return known->second;
    const source_map::extent function = firmware_.file.sources.function_around(stack.back());
    if (function.size != 0) known->second = static_cast<std::uint32_t>(function.start);
    return known->second;
  }

  origin describe(const call_stack& stack) const {
    return firmware_.file.sources.describe(
        firmware_.complete_stack ? firmware_.complete_stack(stack) : stack,
        /*skip_wire=*/firmware_.options.link.has_backpack());
  }

 private:
  const loaded_firmware& firmware_;
  const cpu& cpu_;
  std::map<std::uint32_t, std::uint32_t> threads_;
};

}  // namespace lcdvp::platform
