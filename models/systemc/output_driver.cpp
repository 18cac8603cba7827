#include "models/systemc/output_driver.hpp"

#include <utility>

#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::detail {

void output_driver::add(output_group group, wakes when) {
  groups_.push_back(std::move(group));
  wakes_at_each_word_ = wakes_at_each_word_ || when == wakes::at_each_word;
  if (outputs_ != nullptr) wake_.notify(sc_core::SC_ZERO_TIME);
  if (elaborated_) start();
}

void output_driver::end_of_elaboration() {
  elaborated_ = true;
  if (!groups_.empty()) start();
}

void output_driver::start() {
  if (wakes_at_each_word_) chip_.outputs().wake_at_each_word();
  if (std::exchange(outputs_, &chip_.outputs()) != nullptr) return;
  outputs_->defer_words([this](picoseconds time) { wake_.notify(delay_until(time)); });
  sc_core::sc_spawn_options options;
  options.spawn_method();
  options.set_sensitivity(&wake_);
  sc_core::sc_spawn([this] { drive(); }, sc_core::sc_gen_unique_name("drive_outputs"), &options);
}

void output_driver::drive() {
  const picoseconds now = kernel_time();
  const chip_core& core = outputs_->reach(now);
  picoseconds next = outputs_->next_wake();
  for (const output_group& group : groups_) next = std::min(next, group(core));
  if (next != never) wake_.notify(to_sc_time(std::max(next - now, an_instant)));
}

}  // namespace lcdvp::detail
