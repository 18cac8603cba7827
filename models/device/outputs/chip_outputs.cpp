#include "models/device/outputs/chip_outputs.hpp"

#include <utility>

namespace lcdvp::detail {
namespace {

// A master that runs further ahead than this many words shows its oldest ones early.
constexpr std::size_t queue_length = 1 << 15;
constexpr int settling_steps = 8;

std::unique_ptr<chip_core> silent_copy(const chip_core& core) {
  auto copy = core.clone();
  copy->set_log(std::nullopt);
  return copy;
}

}  // namespace

chip_outputs::chip_outputs(const chip_core& chip) : copy_{silent_copy(chip)} { note_revision(); }

void chip_outputs::defer_words(std::function<void(picoseconds)> wake) {
  wake_ = std::move(wake);
  queue_.set_capacity(queue_length);
  wakes_.set_capacity(queue_length);
}

const chip_core& chip_outputs::reach(picoseconds now) {
  for (; !queue_.empty() && queue_.front().time <= now; queue_.pop_front()) apply(queue_.front());
  while (!wakes_.empty() && wakes_.front() <= now) wakes_.pop_front();
  copy_->advance(now);
  return *copy_;
}

const line_scan& chip_outputs::scan() {
  if (!scan_) scan_.emplace();
  scan_->follow(*copy_);
  return *scan_;
}

const extension_scan& chip_outputs::extension() {
  if (!extension_) extension_.emplace(*copy_);
  extension_->follow(*copy_);
  return *extension_;
}

const chip_outputs::supply_step& chip_outputs::supply() {
  const picoseconds now = copy_->now();
  if (now < supply_.next_change) return supply_;
  const picoseconds settled = std::max(copy_->supply_settles_at(), revised_at_);
  const picoseconds step = (settled - revised_at_) / settling_steps + an_instant;
  const picoseconds since = now < settled ? now - (now - revised_at_) % step : settled;
  return supply_ = {copy_->supply(since), now < settled ? std::min(since + step, settled) : never,
                    supply_.changes + 1};
}

void chip_outputs::word_taken(picoseconds time, bool write, bool rs, std::uint16_t word,
                              bool revised) {
  const bool is_status_read = !write && !rs;
  push({time, word, write, rs, nullptr}, revised || (wakes_at_each_word_ && !is_status_read));
}

void chip_outputs::chip_changed(const chip_core& core) {
  while (!queue_.empty() && queue_.back().time == core.now()) queue_.pop_back();
  push({core.now(), 0, false, false, silent_copy(core)}, true);
}

void chip_outputs::chip_replaced(const chip_core& core) {
  queue_.clear();
  wakes_.clear();
  copy_ = silent_copy(core);
  ++changes_;
  note_revision();
  if (scan_) scan_->forget_line();
  extension_.reset();
  if (wake_) wake_({});
}

void chip_outputs::input_changed(picoseconds now, const std::function<void(chip_core&)>& change) {
  reach(now);
  change(*copy_);
  for (const pending& ahead : queue_) {
    if (ahead.state) change(*ahead.state);
  }
  if (wake_) wake_(now);
}

void chip_outputs::push(pending next, bool wake) {
  if (!wake_) return apply(next);
  if (queue_.full()) {
    apply(queue_.front());
    queue_.pop_front();
  }
  if (wake) {
    wakes_.push_back(next.time);
    wake_(next.time);
  }
  queue_.push_back(std::move(next));
}

void chip_outputs::apply(pending& due) {
  if (due.time > copy_->now()) {
    // A line that starts just with the change shows it.
    copy_->advance(due.time - an_instant);
    if (scan_) scan_->follow(*copy_);
    if (extension_) extension_->follow(*copy_);
  }
  if (due.state) {
    copy_ = std::move(due.state);
  } else {
    copy_->advance(due.time);
    due.write ? void(copy_->write(due.rs, due.word)) : copy_->read(due.rs);
  }
  ++changes_;
  if (copy_->revision() != revision_) note_revision();
}

void chip_outputs::note_revision() {
  revision_ = copy_->revision();
  revised_at_ = copy_->now();
  supply_.next_change = picoseconds::min();
}

}  // namespace lcdvp::detail
