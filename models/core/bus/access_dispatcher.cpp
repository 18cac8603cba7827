#include "models/core/bus/access_dispatcher.hpp"

#include <utility>

#include "models/core/bus/refusal.hpp"

namespace lcdvp::detail {

bool access_dispatcher::admit_while_busy(bool write, bool rs) {
  const auto refused = refusal_of(core, write, rs);
  if (refused) refused->report(core);
  return !refused;
}

void access_dispatcher::tell_of_word(bool write, bool rs, std::uint16_t word) {
  const bool revised = watch.after();
  if (revised) meter.note(core);
  if (follower != nullptr) follower->word_taken(core.now(), write, rs, word, revised);
}

void access_dispatcher::read(bool rs, std::uint16_t word, bool admitted) {
  if (core.late()) count_late_access();
  vcc.note_access();
  if (observers_.accesses) {
    describe(false, rs, word);
    described_.defined_bits = core.peek(rs).defined_bits;
    announce(!admitted);
  }
  if (!admitted) return;
  ++reads[rs ? 1 : 0];
  core.read(rs);
  follow_word(false, rs, word);
  if (rs) tell_if_busy();
}

void access_dispatcher::lose_half(picoseconds time, bool rs, std::uint16_t half) {
  if (!observers_.accesses) return;
  begin_description(true, rs, half);
  described_.time = time;
  described_.meaning = "half a word";
  announce(/*lost=*/true);
}

void access_dispatcher::read_dummy(bool rs) {
  if (!observers_.accesses) return;
  begin_description(false, rs, 0);
  describe_dummy_read(described_);
  announce(false);
}

void access_dispatcher::count_late_access() {
  if (++observers_.late_accesses == 1) observers_.first_late_access(core.now() - core.stamp());
}

void access_dispatcher::begin_description(bool write, bool rs, std::uint16_t word) {
  described_ = {};
  described_.time = core.now();
  described_.write = write;
  described_.rs = rs;
  described_.word = word;
  described_.late = core.late();
  described_.chip = place_;
}

void access_dispatcher::describe(bool write, bool rs, std::uint16_t word) {
  begin_description(write, rs, word);
  core.describe(described_);
}

void access_dispatcher::announce(bool lost) {
  // A listener may make accesses of its own, so it gets a copy.
  access seen = std::move(described_);
  seen.lost = lost;
  observers_.accesses(seen);
}

}  // namespace lcdvp::detail
