#include "platform/hosts/firmware/line_to_change.hpp"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

namespace lcdvp::platform {
namespace {

// One line may make several calls, and is not shared if they lead to different functions.
std::size_t shared_calls(const frames& a, const frames& b) {
  const auto [in_a, in_b] = std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend(), is_same_line);
  const bool goes_on = in_a != a.rend() || in_b != b.rend();
  const bool parts =
      goes_on && (in_a == a.rend() || in_b == b.rend() || in_a->function != in_b->function);
  return in_a - a.rbegin() - (parts && in_a != a.rbegin() ? 1 : 0);
}

frames outermost(const frames& stack, std::size_t count) {
  return {stack.end() - static_cast<std::ptrdiff_t>(std::min(count, stack.size())), stack.end()};
}

bool is_delay(const source_frame& frame) {
  return boost::icontains(frame.function, "delay") || boost::icontains(frame.function, "sleep");
}

}  // namespace

sampled_wait wait_at(const frames& sample, const frames& sender, const frames& access) {
  const std::size_t with_sender = shared_calls(sample, sender);
  const std::size_t with_access = shared_calls(sample, access);
  // A function that also sends is no delay, whatever its name.
  const std::size_t first_own = std::min(std::max(with_sender, with_access) + 1, sample.size());
  const auto delay = std::find_if(sample.rbegin() + first_own, sample.rend(), is_delay);
  const bool has_delay = delay != sample.rend();
  return {outermost(sample, has_delay ? delay - sample.rbegin() : first_own), has_delay,
          with_access > with_sender};
}

frames call_that_sent(const frames& sender, const frames& access) {
  const std::size_t shared = shared_calls(sender, access);
  return shared == sender.size() ? frames{} : outermost(sender, shared + 1);
}

}  // namespace lcdvp::platform
