#include "platform/hosts/firmware/console_search.hpp"

#include <algorithm>

#include "platform/input/text_file.hpp"

namespace lcdvp::platform {
namespace {

template <class Statement>
const std::string* console_text_of(const scenario_step& step) {
  const auto* action = std::get_if<Statement>(&step.action);
  return action != nullptr && action->on_console ? &action->text : nullptr;
}

}  // namespace

console_search::console_search(const std::vector<scenario_step>& steps)
    : steps_{steps}, least_kept_{8 * mebibyte} {
  for (const scenario_step& step : steps) least_kept_ = std::max(least_kept_, step.text.size());
}

void console_search::add(char byte, std::size_t next_step) {
  if (text_.size() == 2 * least_kept_) {
    look_ahead(next_step);
    text_.erase(0, least_kept_);
    unsearched_ -= std::min(unsearched_, least_kept_);
  }
  text_ += byte;
}

bool console_search::has_printed(const std::string& text) const {
  return printed_earlier_.count(text) != 0 || text_.find(text) != std::string::npos;
}

bool console_search::finds_next(const std::string& text) {
  if (waits_met_early_ == 0) return search_on(text);
  --waits_met_early_;
  return true;
}

void console_search::look_ahead(std::size_t next_step) {
  std::size_t waits = 0;
  bool waits_go_on = true;
  for (std::size_t place = next_step; place < steps_.size(); ++place) {
    const scenario_step& step = steps_[place];
    const std::string* expected = console_text_of<statements::expect_contains>(step);
    if (expected != nullptr && has_printed(*expected)) printed_earlier_.insert(*expected);
    waits_go_on = waits_go_on && !is_one_of<statements::reset_mcu>(step);
    const std::string* awaited = console_text_of<statements::wait_for>(step);
    if (awaited == nullptr || !waits_go_on || ++waits <= waits_met_early_) continue;
    waits_go_on = search_on(*awaited);
    if (waits_go_on) ++waits_met_early_;
  }
}

bool console_search::search_on(const std::string& text) {
  const std::size_t found = text_.find(text, unsearched_);
  const std::size_t last_start = text_.size() - std::min(text_.size(), text.size());
  unsearched_ =
      found != std::string::npos ? found + text.size() : std::max(unsearched_, last_start);
  return found != std::string::npos;
}

}  // namespace lcdvp::platform
