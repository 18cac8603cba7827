#include "models/device/state_views.hpp"

#include <ostream>

namespace lcdvp::detail {
namespace {

class register_reader final : public state_list {
 public:
  explicit register_reader(const register_visitor& visit) : visit_{visit} {}

  bool wants_only_registers() const override { return true; }
  void show_register(std::string_view name, int value, int highest) override {
    visit_(name, value, highest);
  }

 private:
  void number(std::string_view name, std::int64_t& value, range<std::int64_t> allowed,
              bool is_register) override {
    if (is_register) visit_(name, static_cast<int>(value), static_cast<int>(allowed.max));
  }

  const register_visitor& visit_;
};

/// Prints all but the registers, one value to a line.
class state_printer final : public path_keeping_list {
 public:
  explicit state_printer(std::ostream& out) : out_{out} {}

 private:
  void number(std::string_view name, std::int64_t& value, range<std::int64_t> /*allowed*/,
              bool is_register) override {
    if (!is_register) print(name, std::to_string(value));
  }
  void time(std::string_view name, picoseconds& value,
            std::initializer_list<picoseconds> marks) override {
    const bool is_mark = std::find(marks.begin(), marks.end(), value) != marks.end();
    print(name, is_mark ? "never" : to_string(value));
  }
  void real(std::string_view name, double& value, range<double> /*allowed*/) override {
    print(name, decimal(value));
  }
  void text(std::string_view name, std::string& value) override { print(name, value); }
  void bytes(std::string_view name, std::vector<std::uint8_t>& value) override {
    constexpr std::size_t row_bytes = 16;
    out_ << "  " << path_of(name) << ':';
    for (std::size_t index = 0; index < value.size(); ++index) {
      if (index % row_bytes == 0) out_ << "\n    " << hex(index, 3) << ' ';
      out_ << ' ' << hex(value[index]);
    }
    out_ << '\n';
  }

  void print(std::string_view name, std::string_view value) {
    out_ << "  " << path_of(name) << " = " << value << '\n';
  }

  std::ostream& out_;
};

}  // namespace

void for_each_register(const chip_core& core, const register_visitor& visit) {
  register_reader reader{visit};
  // Only a loader changes what is listed.
  const_cast<chip_core&>(core).list_state(reader);
}

void dump(running_board& lcd, std::ostream& out) {
  int place = 0;
  for (chip_on_bus& chip : lcd.chips()) {
    chip_core& core = chip.core();
    out << concat(chip_prefix(place++), core.type().title, " at ", core.now(), "\n ");
    for_each_register(core, [&](std::string_view name, int value, int highest) {
      out << ' ' << name << '=' << hex(value, static_cast<int>(hex(highest, 1).size()));
    });
    out << '\n';
    state_printer printer{out};
    chip.list_state(printer);
  }
  out << concat("violations: ", lcd.log().entries().size(),
                "\naccesses with a timestamp from the past: ", lcd.observers().late_accesses, '\n');
}

}  // namespace lcdvp::detail
