#include "platform/session/script_check.hpp"

#include <fmt/core.h>

#include "platform/input/input_error.hpp"
#include "platform/session/session.hpp"

namespace lcdvp::platform {
namespace {

void require_fit(unsigned value, int bits, std::string_view what) {
  if (value >> bits == 0) return;
  throw input_error{fmt::format("{:X} is too wide for {} of {} bits; the largest value is {:X}",
                                value, what, bits, (1U << bits) - 1)};
}

class statement_checker {
 public:
  statement_checker(const board& lcd_board, const bus_spec& bus)
      : board_{lcd_board}, chip_{chip_named(lcd_board.chip)}, bus_{bus} {}

  void operator()(const statements::write& write) {
    require_words(write.values);
    has_written_ = true;
  }

  void operator()(const statements::read& /*read*/) {
    if (both_selected_) throw input_error{"two chips cannot be read at once; select 1 or 2"};
    has_read_ = true;
  }

  void operator()(const statements::select& select) {
    if (select.chips == 0b10 && board_.chips == 1) {
      throw input_error{fmt::format("{} has no second chip to select", board_.name)};
    }
    both_selected_ = select.chips == 0b11 && board_.chips == 2;
  }

  // Before the first write, a chip is as a reset would leave it.
  void operator()(const statements::reset& /*reset*/) const {
    if (chip_.has_reset_pin || !has_written_) return;
    throw input_error{
        fmt::format("the {} has no RESET* pin; initialise it by instruction instead", chip_.title)};
  }

  void operator()(const statements::strobe& strobe) const {
    if (bus_.kind == bus_kind::serial) {
      throw input_error{"strobe needs a parallel bus, and this board's is serial; use shift"};
    }
    require_fit(strobe.value, data_lines(bus_.kind), "a bus");
  }

  void operator()(const statements::shift& /*shift*/) const {
    if (bus_.kind == bus_kind::serial) return;
    throw input_error{
        fmt::format("shift needs the serial bus, and this board's is {}; use strobe, or set "
                    "bus=serial",
                    to_string(bus_.kind))};
  }

  void operator()(const statements::key& /*key*/) const {
    if (chip_.scans_keys) return;
    throw input_error{fmt::format("the {} has no keys to press or release", chip_.title)};
  }

  void operator()(const statements::expect_text& expect) const { require_row(board_, expect.row); }

  void operator()(const statements::expect_read& expect) const {
    if (!has_read_) throw input_error{"expect read needs a status or read before it"};
    require_words(expect.values);
  }

  void operator()(const statements::expect_violation& expect) const {
    rule_named(chip_, expect.rule);
  }

  template <class SuitsEveryBoard>
  void operator()(const SuitsEveryBoard& /*statement*/) const {}

 private:
  void require_words(const script_values& values) const {
    for (const auto& value : values) {
      if (const auto* word = std::get_if<std::uint16_t>(&value.content)) {
        require_fit(*word, bus_.word_bits, "a word");
      }
    }
  }

  const board& board_;
  const chip_info& chip_;
  const bus_spec& bus_;
  bool has_read_ = false;
  bool has_written_ = false;
  bool both_selected_ = false;
};

}  // namespace

void check_script(const script& source, const board& lcd_board, const bus_spec& bus) {
  statement_checker checker{lcd_board, bus};
  for (const auto& step : source.statements) {
    with_location(source.file_name, step.line, [&] { std::visit(checker, step.action); });
  }
}

}  // namespace lcdvp::platform
