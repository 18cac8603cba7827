#include "platform/hosts/firmware/handler_watch.hpp"

#include <algorithm>

namespace lcdvp::platform {
namespace {

constexpr picoseconds shortest_stay = 1ms, longest_untried_stay = 100ms, between_looks = 20us;
constexpr int most_looks = 500;

}  // namespace

picoseconds handler_watch::look(picoseconds now, picoseconds may_end) {
  const handler_state state = cpu_.handler();
  if (state == handler_state::none) {
    stay_.reset();
    return never;
  }
  if (!stay_) stay_ = stay{now, now, now + longest_untried_stay};
  stay& present = *stay_;
  // Only the handler in which the run ends is judged, so a trial can wait until that is near.
  if (const picoseconds last = may_end - 2 * most_looks * between_looks;
      present.since == now || last > now)
    present.next_trial =
        std::min(present.next_trial, std::max(last, present.since + shortest_stay));
  if (present.goes_round) return never;
  const bool has_moved = now > std::exchange(present.last_look, now);
  if (now < present.next_trial) return present.next_trial;
  if (!has_moved || (state == handler_state::sealed && carry_on(present)))
    return now + between_looks;
  // Trials grow rarer, so that a long handler pays little.
  present.under_way = {};
  return present.next_trial = now + std::min<picoseconds>(now - present.since, 200ms);
}

bool handler_watch::carry_on(stay& present) {
  trial& test = present.under_way;
  const std::uint64_t state = cpu_.state_digest(/*with_memory=*/false);
  if (test.repeated == state) {
    present.goes_round = cpu_.state_digest(/*with_memory=*/true) == test.with_memory;
    return false;
  }
  if (!test.repeated && !test.seen.insert(state).second) {
    test.repeated = state;
    test.with_memory = cpu_.state_digest(/*with_memory=*/true);
  }
  return ++test.looks < most_looks;
}

std::optional<handler_watch::hang> handler_watch::find_hang(const control_flow& code) const {
  if (!stay_ || stay_->last_look == stay_->since) return std::nullopt;
  std::vector<std::uint32_t> stack;
  cpu_.call_stack(stack);
  const auto is_endless = [&](std::uint32_t at) { return code.loop_around(at).is_endless(); };
  if (std::any_of(stack.begin(), stack.end(), is_endless))
    return hang{stay_->since, "it is in an endless loop"};
  if (!stay_->goes_round) return std::nullopt;
  return hang{stay_->since, "it waits for other code, which it keeps from running"};
}

}  // namespace lcdvp::platform
