// Numbers the call stacks that make accesses, so that a violation can name one later.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include <lcdvp/violation.hpp>

#include "platform/cpu/cpu.hpp"

namespace lcdvp::platform {

class call_origins {
 public:
  using call_stack = std::vector<std::uint32_t>;
  /// The origin of an event that no instruction caused. Its call stack is empty.
  static constexpr origin_source::id nowhere = 0;

  /// The same stack always gets the same number. Only a new stack allocates.
  origin_source::id identify(const cpu& processor) {
    processor.call_stack(scratch_);
    // Recursion can make ever new stacks; past the limit the instruction alone tells them apart.
    if (stacks_.size() >= limit && ids_.count(scratch_) == 0) scratch_.resize(1);
    const auto [entry, added] = ids_.try_emplace(scratch_, stacks_.size());
    if (added) stacks_.push_back(scratch_);
    return entry->second;
  }

  const call_stack& stack_of(origin_source::id which) const {
    return stacks_[which < stacks_.size() ? which : nowhere];
  }

 private:
  static constexpr std::size_t limit = 20'000;

  call_stack scratch_;
  std::map<call_stack, origin_source::id> ids_;
  std::vector<call_stack> stacks_{call_stack{}};
};

}  // namespace lcdvp::platform
