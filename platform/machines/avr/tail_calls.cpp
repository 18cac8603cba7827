#include "platform/machines/avr/tail_calls.hpp"

#include <optional>
#include <set>

namespace lcdvp::platform {
namespace {

using address = std::uint32_t;

struct instruction {
  address at = 0;
  address size = 2;
  bool jumps = false;
  std::optional<address> target{};  ///< Only a direct jump or call has a target.
};

class code_reader {
 public:
  code_reader(const std::vector<memory_segment>& image, const source_map& sources)
      : image_{image}, sources_{sources} {}

  /// Lists the jumps from the function that `call` enters to the one that holds `goal`, outermost
  /// first, for as long as only one way leads there.
  std::vector<address> jumps_between(address call, address goal) const {
    constexpr std::size_t longest_chain = 8;
    std::vector<address> chain;
    auto entry = decode(call).target;
    while (entry && !sources_.function_around(*entry).holds(goal) && chain.size() < longest_chain) {
      std::vector<instruction> candidates;
      for (const auto& candidate : exits(*entry)) {
        if (may_reach(candidate, goal)) candidates.push_back(candidate);
      }
      if (candidates.size() != 1) break;
      chain.push_back(candidates.front().at);
      entry = candidates.front().target;
    }
    return chain;
  }

 private:
  std::optional<address> word(address at) const {
    for (const auto& [start, bytes] : image_) {
      if (at < start || at - start + std::size_t{1} >= bytes.size()) continue;
      return bytes[at - start] | bytes[at - start + 1] << 8;
    }
    return std::nullopt;
  }

  instruction decode(address at) const {
    const address first = word(at).value_or(0);
    if ((first & 0xE000) == 0xC000) {  // RJMP or RCALL
      const address offset = (first & 0x7FF) - (first & 0x800);
      return {at, /*size=*/2, /*jumps=*/(first & 0x1000) == 0, at + 2 + 2 * offset};
    }
    if ((first & 0xFE0C) == 0x940C) {  // JMP or CALL
      const address high = (first >> 3 & 0x3E) | (first & 1);
      return {at, /*size=*/4, /*jumps=*/(first & 2) == 0,
              2 * (high << 16 | word(at + 2).value_or(0))};
    }
    const bool lds_or_sts = (first & 0xFC0F) == 0x9000;
    const bool ijmp_or_eijmp = (first & 0xFFEF) == 0x9409;
    return {at, lds_or_sts ? 4U : 2U, ijmp_or_eijmp};
  }

  // The jumps that may leave the function around `entry`.
  std::vector<instruction> exits(address entry) const {
    const auto function = sources_.function_around(entry);
    std::vector<instruction> found;
    for (address at = function.start; function.holds(at) && word(at);) {
      const instruction next = decode(at);
      if (next.jumps && !(next.target && function.holds(*next.target))) found.push_back(next);
      at += next.size;
    }
    return found;
  }

  bool may_reach(const instruction& jump, address goal) const {
    std::set<address> seen;
    for (std::vector<instruction> open{jump}; !open.empty();) {
      const auto target = open.back().target;
      open.pop_back();
      if (!target) return true;
      const auto function = sources_.function_around(*target);
      if (function.size == 0 || function.holds(goal)) return true;
      if (!seen.insert(function.start).second) continue;
      const auto further = exits(*target);
      open.insert(open.end(), further.begin(), further.end());
    }
    return false;
  }

  const std::vector<memory_segment>& image_;
  const source_map& sources_;
};

}  // namespace

std::vector<address> with_tail_calls(const std::vector<address>& call_stack,
                                     const std::vector<memory_segment>& image,
                                     const source_map& sources) {
  const code_reader code{image, sources};
  std::vector<address> whole;
  for (const address call : call_stack) {
    if (!whole.empty()) {
      const auto jumps = code.jumps_between(call, whole.back());
      whole.insert(whole.end(), jumps.rbegin(), jumps.rend());
    }
    whole.push_back(call);
  }
  return whole;
}

}  // namespace lcdvp::platform
