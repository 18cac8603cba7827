#include "platform/hosts/firmware/wait_watch.hpp"

#include "models/seam/operations.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t most_stacks = 20'000;
// In instructions. A larger loop does work, and a smaller one has no room for a display's driver.
constexpr std::size_t largest_wait = 64, largest_idle_loop = 16;
constexpr picoseconds shortest_wait = 5ms, longest_handler = 30ms;

bool only_waits(const code_loop& loop, int calls_of_the_wait) {
  return loop.is_endless() && loop.calls == calls_of_the_wait &&
         loop.addresses.size() <= largest_idle_loop;
}

}  // namespace

void wait_watch::look(picoseconds now) {
  if (cpu_.handler() != handler_state::none) return;
  cpu_.call_stack(stack_);
  looked_at_ = now;
  in_first_delay_ = cpu_.in_first_delay();
  if (seen_.size() >= most_stacks || !seen_.insert(stack_).second) return;
  const sighting first{now, words_taken()};
  for (auto frame = stack_.begin(); frame != stack_.end(); ++frame) {
    const auto [entry, added] = visits_.try_emplace({frame + 1, stack_.end()});
    if (added && !entry->first.empty()) entry->second.returns = cpu_.returns_from(frame[1]);
    entry->second.first_at.try_emplace(*frame, first);
  }
}

std::uint64_t wait_watch::words_taken() const {
  std::uint64_t sum = 0;
  for (const auto& [name, count] : detail::usage_of(lcd_).instructions) sum += count;
  return sum;
}

bool wait_watch::is_first_stay(const code_loop& loop, const call_stack& callers,
                               picoseconds end) const {
  const auto found = visits_.find(callers);
  if (found == visits_.end()) return false;
  if (!callers.empty() && cpu_.returns_from(callers.front()) != found->second.returns) return false;
  sighting first{end};
  for (const auto& [address, each] : found->second.first_at) {
    if (loop.addresses.count(address) != 0 && each.time < first.time) first = each;
  }
  return end - first.time >= shortest_wait && first.words == words_taken();
}

// A loop takes in all that leads back to it, so one that has been left is entered again only by
// another call of its function.
wait_watch::call_stack wait_watch::first_wait(const control_flow& code, picoseconds end,
                                              bool has_alarm) const {
  if (stack_.empty() || end - looked_at_ > longest_handler) return {};
  if (!has_alarm && code.sleeps_at(stack_.front())) return {};
  if (in_first_delay_ && !only_waits(code.loop_around(stack_.front()), 0)) return stack_;
  for (auto frame = stack_.begin(); frame != stack_.end(); ++frame) {
    const code_loop loop = code.loop_around(*frame);
    const call_stack callers{frame + 1, stack_.end()};
    if (!loop.has_exit || loop.may_be_larger || loop.addresses.size() > largest_wait) continue;
    // Where the callers are not known, only a function that never returns is surely in its first
    // call.
    if (callers.empty() ? loop.may_return : only_waits(code.loop_around(callers.front()), 1))
      continue;
    if (is_first_stay(loop, callers, end)) return {frame, stack_.end()};
  }
  return {};
}

}  // namespace lcdvp::platform
