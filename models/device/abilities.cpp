#include "models/device/abilities.hpp"

#include <algorithm>

namespace lcdvp::detail {
namespace {

// A condition does not count against a value. It forbids a combination with other registers, which
// a driver can set first.
class ability_trial {
 public:
  explicit ability_trial(const chip_core& chip) {
    chip_settings settings = chip.settings();
    settings.internal_reset_fails = false;
    fresh_ = chip.type().make(settings);
    fresh_->start();
    fresh_->set_bus(chip.bus().kind);
  }

  chip_abilities run() && {
    for (const table_row& row : fresh_->table_rows()) {
      bool has_values = false;
      for (const auto& field : small_fields{*row.layout, row.first_value}) {
        for (unsigned value = 0; value < 1U << field.width; ++value) {
          if (!allows_value(row, field, value)) continue;
          found_.values.set(field.first_value + value);
          has_values = true;
        }
      }
      found_.rows[row.place] = has_values || !is_test_register(row);
    }
    found_.reads = !fresh_->type().bus(fresh_->bus().kind, fresh_->inputs().vcc).write_only;
    if (found_.reads) found_.register_reads = {register_read(false), register_read(true)};
    return found_;
  }

 private:
  bool allows(const table_row& row, unsigned word) {
    violation_log log;
    const std::unique_ptr<chip_core> scratch = fresh_->clone();
    scratch->set_log(log);
    row.run(*scratch, word);
    const auto prohibits = [](const violation& each) {
      return each.rule == rules::prohibited_value.name;
    };
    if (std::any_of(log.entries().begin(), log.entries().end(), prohibits)) return false;
    found_.modes.set(static_cast<int>(scratch->saving()));
    return true;
  }

  // A register that takes nothing but zeros is there for the maker's tests.
  bool is_test_register(const table_row& row) {
    unsigned free_bits = 0;
    for (const bit_field& field : *row.layout) free_bits |= field.mask();
    free_bits &= ~row.layout->fixed_mask();
    for (unsigned one = 1; one <= free_bits; one <<= 1) {
      if ((free_bits & one) != 0 && allows(row, row.layout->code() | one)) return false;
    }
    return free_bits != 0;
  }

  // Goes through every setting of the other small fields, until one is allowed.
  bool allows_value(const table_row& row, const bit_field& field, unsigned value) {
    const unsigned word = (row.layout->code() & ~field.mask()) | field.placed(value);
    if (!row.layout->matches(word)) return false;
    unsigned others = 0;
    for (const bit_field& each : small_fields{*row.layout, 0}) others |= each.mask();
    others &= ~field.mask() & ~row.layout->fixed_mask();
    for (unsigned setting = 0;; setting = (setting - others) & others) {
      if (allows(row, word | setting)) return true;
      if (setting == others) return false;
    }
  }

  std::string register_read(bool rs) const {
    const std::unique_ptr<chip_core> scratch = fresh_->clone();
    access seen;
    seen.write = false;
    seen.rs = rs;
    scratch->describe(seen);
    scratch->read(rs);
    return scratch->tally.register_reads[rs ? 1 : 0] != 0 ? std::string{seen.instruction} : "";
  }

  std::unique_ptr<chip_core> fresh_;
  chip_abilities found_;
};

}  // namespace

chip_abilities abilities_of(const chip_core& chip) { return ability_trial{chip}.run(); }

}  // namespace lcdvp::detail
