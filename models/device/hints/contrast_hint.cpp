#include "models/device/hints/contrast_hint.hpp"

#include "models/device/dot_shades.hpp"

namespace lcdvp::detail {
namespace {

// With this much, no further part of the board or register is worth changing.
constexpr double ample_contrast = 0.6;

struct contrast_field {
  std::string_view name;
  std::int64_t value = 0;
  std::int64_t highest = 0;
};

/// Reads the fields from a chip or, while it is loading, writes them.
class contrast_field_access final : public state_list {
 public:
  contrast_field_access(std::vector<contrast_field>& fields, bool writes)
      : fields_{fields}, writes_{writes} {}

  bool loading() const override { return writes_; }
  bool wants_only_registers() const override { return true; }

 private:
  void number(std::string_view name, std::int64_t& value, range<std::int64_t> allowed,
              bool is_register) override {
    for (contrast_field& field : fields_) {
      if (!is_register || field.name != name) continue;
      if (writes_) value = field.value;
      field = {field.name, value, allowed.max};
    }
  }

  std::vector<contrast_field>& fields_;
  bool writes_;
};

/// Tries settings on a copy of a chip, and keeps the advice for the best.
class contrast_search {
 public:
  contrast_search(const chip_core& core, const glass& sheet)
      : core_{core}, sheet_{sheet}, trial_{core.clone()} {
    trial_->set_log(std::nullopt);
    core.find_conditions(faults_);
    for (const std::string_view name : core.type().contrast_fields) fields_.push_back({name});
    contrast_field_access reader{fields_, /*writes=*/false};
    trial_->list_state(reader);
  }

  std::string present_settings() const {
    const supply_inputs& inputs = core_.inputs();
    if (inputs.taps) return "the levels that V1 to V5 get";
    std::string text = inputs.vlcd  ? concat("VLCD at ", *inputs.vlcd)
                       : inputs.vci ? concat("Vci at ", *inputs.vci)
                                    : concat("VCC at ", inputs.vcc);
    if (inputs.v0 && !inputs.vlcd) return concat(text, " and V0 at ", *inputs.v0);
    if (inputs.contrast) return concat(text, " and a contrast resistor of ", *inputs.contrast);
    for (const contrast_field& field : fields_) text += concat(", ", assignment(field));
    return text;
  }

  /// Empty if nothing works.
  std::string advice() {
    if (core_.inputs().v0) try_trimmer();
    if (core_.inputs().contrast && !core_.inputs().v0) try_resistor();
    std::vector<contrast_field> tried = fields_;
    for (std::size_t count = 1; count <= fields_.size() && best_ < ample_contrast; ++count) {
      try_fields(tried, count);
    }
    if (best_ < ample_contrast) try_external_supply();
    return advice_;
  }

 private:
  static std::string assignment(const contrast_field& field) {
    return concat(field.name, " = ",
                  field.highest > 9 ? hex(field.value) + " (hex)" : concat(field.value));
  }

  template <class Describe>
  void judge_trial(Describe describe) {
    const dot_shades dots = shades_of(*trial_, sheet_);
    if (!dots.legible() || dots.contrast() <= best_ || breaks_a_new_rule()) return;
    best_ = dots.contrast();
    advice_ = describe();
  }

  bool breaks_a_new_rule() const {
    conditions now;
    trial_->find_conditions(now);
    return std::any_of(now.list.begin(), now.list.end(), [&](const condition& fault) {
      return std::none_of(faults_.list.begin(), faults_.list.end(), [&](const condition& old) {
        return old.broken == fault.broken && old.symbol == fault.symbol;
      });
    });
  }

  void try_trimmer() {
    supply_inputs inputs = core_.inputs();
    for (int tenths = -120; tenths <= 60; ++tenths) {
      const volts v0{tenths / 10.0};
      inputs.v0 = v0;
      trial_->set_supply(inputs);
      judge_trial([&] {
        return concat(tenths < 0 ? "V0 must be below ground, so feed the trimmer from a negative "
                                   "supply. Turn it"
                                 : "Turn the contrast trimmer",
                      " until V0 is about ", v0, ": the setting v0=", v0.value, '.');
      });
    }
  }

  // The resistors have two significant digits.
  void try_resistor() {
    supply_inputs inputs = core_.inputs();
    for (int step = 100, value = 0; value <= 1'000'000; value += step) {
      if (value == 100 * step) step *= 10;
      inputs.contrast = ohms{1.0 * value};
      trial_->set_supply(inputs);
      judge_trial([&] {
        return concat("Make the ladder's contrast resistor about ", *inputs.contrast,
                      ": the setting contrast=", value / 1000.0, "k.");
      });
    }
  }

  /// Goes through all the values of the first `count` fields.
  void try_fields(std::vector<contrast_field>& tried, std::size_t count) {
    if (count == 0) {
      contrast_field_access writer{tried, /*writes=*/true};
      trial_->list_state(writer);
      return judge_trial([&] { return concat("Set ", changes_in(tried), " in the start-up."); });
    }
    for (int value = 0; value <= fields_[count - 1].highest; ++value) {
      tried[count - 1].value = value;
      try_fields(tried, count - 1);
    }
  }

  std::string changes_in(const std::vector<contrast_field>& tried) const {
    std::vector<std::string> changes;
    for (std::size_t place = 0; place < tried.size(); ++place) {
      if (tried[place].value != fields_[place].value) changes.push_back(assignment(tried[place]));
    }
    return listed(changes);
  }

  void try_external_supply() {
    if (!core_.type().has_booster && !core_.inputs().vlcd) return;
    trial_ = core_.clone();
    trial_->set_log(std::nullopt);
    supply_inputs inputs = core_.inputs();
    for (int tenths = 1; tenths <= 200; ++tenths) {
      const volts vlcd{tenths / 10.0};
      inputs.vlcd = vlcd;
      trial_->set_supply(inputs);
      judge_trial([&] {
        return concat("Give the ladder an LCD supply of about ", vlcd,
                      ": the setting vlcd=", vlcd.value, '.');
      });
    }
  }

  const chip_core& core_;
  const glass& sheet_;
  std::unique_ptr<chip_core> trial_;
  conditions faults_;
  std::vector<contrast_field> fields_;
  double best_ = 0;
  std::string advice_;
};

}  // namespace

void add_contrast_hint(const chip_core& core, const glass& sheet, access_site first_content,
                       hint_list& found) {
  const dot_shades dots = shades_of(core, sheet);
  contrast_search search{core, sheet};
  const std::string advice = search.advice();
  found.add(hint_types::contrast, first_content,
            concat("the glass is too ", dots.too_dark() ? "dark" : "pale", " to read, with ",
                   search.present_settings()),
            !advice.empty()
                ? advice
                : concat("Change the LCD supply or its bias, so that unlit dots get less than ",
                         sheet.present_threshold(), " RMS and lit ones more than ",
                         sheet.present_threshold() * sheet.steepness, '.'));
}

}  // namespace lcdvp::detail
