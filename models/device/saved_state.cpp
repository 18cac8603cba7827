#include "models/device/saved_state.hpp"

#include <cmath>
#include <cstring>
#include <stdexcept>

#include "models/device/frame.hpp"
#include "models/device/state_file.hpp"

namespace lcdvp::detail {
namespace {

void list_with_record(running_board& lcd, state_list& list) {
  lcd.list_state(list);
  list.add_part("record", [&] {
    lcd.record().list_state(list, lcd.any_chip().power().started_at(), lcd.data().chips);
  });
}

class state_saver final : public path_keeping_list {
 public:
  state_fields fields;

 private:
  void put(std::string_view name, std::string value) {
    if (!fields.emplace(path_of(name), std::move(value)).second) {
      throw std::logic_error{concat("the list of state has ", path_of(name), " twice")};
    }
  }

  void number(std::string_view name, std::int64_t& value, range<std::int64_t> /*allowed*/,
              bool /*is_register*/) override {
    put(name, number_field(value));
  }
  void time(std::string_view name, picoseconds& value,
            std::initializer_list<picoseconds> /*marks*/) override {
    put(name, number_field(value.count()));
  }
  void real(std::string_view name, double& value, range<double> /*allowed*/) override {
    std::int64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    put(name, number_field(bits));
  }
  void text(std::string_view name, std::string& value) override { put(name, value); }
  void bytes(std::string_view name, std::vector<std::uint8_t>& value) override {
    put(name, {value.begin(), value.end()});
  }
};

class state_loader final : public path_keeping_list {
 public:
  state_loader(state_fields fields, running_board& target, picoseconds shift)
      : fields_{std::move(fields)}, target_{target}, shift_{shift} {}

  void load(bool with_link) {
    list_with_record(target_, *this);
    if (with_link) add_part("link", [&] { target_.own_link().list_state(*this); });
    if (fields_.empty()) return;
    refuse_damaged_state(concat("no part has \"", shown_text(fields_.begin()->first), '"'));
  }

  bool loading() const override { return true; }
  void require(bool holds, std::string_view relation) override {
    if (!holds)
      refuse_damaged_state(concat("in \"", path_of(""), "\" it must hold that ", relation));
  }

 private:
  std::string take(std::string_view name, std::optional<std::size_t> size = std::nullopt) {
    auto field = fields_.extract(path_of(name));
    if (!field) refuse_field(name, "is missing");
    if (size && field.mapped().size() != *size) {
      refuse_field(name, concat("has ", field.mapped().size(), " bytes, not ", *size));
    }
    return std::move(field.mapped());
  }
  std::int64_t take_number(std::string_view name) {
    return number_in(take(name, sizeof(std::int64_t)));
  }
  [[noreturn]] void refuse_field(std::string_view name, std::string_view cause) const {
    refuse_damaged_state(concat('"', path_of(name), "\" ", cause));
  }
  template <class Value>
  void require_within(std::string_view name, Value value, range<Value> allowed) const {
    if (value >= allowed.min && value <= allowed.max) return;
    refuse_field(name,
                 concat("is ", value, ", but must be from ", allowed.min, " to ", allowed.max));
  }

  void number(std::string_view name, std::int64_t& value, range<std::int64_t> allowed,
              bool /*is_register*/) override {
    value = take_number(name);
    require_within(name, value, allowed);
  }
  void time(std::string_view name, picoseconds& value,
            std::initializer_list<picoseconds> marks) override {
    value = picoseconds{take_number(name)};
    if (std::find(marks.begin(), marks.end(), value) != marks.end()) return;
    require_within(name, value, times);
    if (shift_.count() > 0 ? value > times.max - shift_ : value < times.min - shift_) {
      throw std::invalid_argument{"the saved state's time is too far from the simulation's"};
    }
    value += shift_;
  }
  void real(std::string_view name, double& value, range<double> allowed) override {
    const std::int64_t bits = take_number(name);
    std::memcpy(&value, &bits, sizeof value);
    if (!std::isinf(allowed.max)) require_within(name, value, allowed);
  }
  void text(std::string_view name, std::string& value) override { value = take(name); }
  void text_view(std::string_view name, std::string_view& value) override {
    value = target_.keep(take(name));
  }
  void bytes(std::string_view name, std::vector<std::uint8_t>& value) override {
    const std::string saved = take(name, value.size());
    value.assign(saved.begin(), saved.end());
  }

  state_fields fields_;
  running_board& target_;
  picoseconds shift_;
};

std::string glass_identity(running_board& lcd) {
  const std::optional<glass>& sheet = lcd.watched_glass();
  if (!sheet) return "none";
  std::string dots;
  for (const pin_set& row : crossings_of(*sheet, pin_set::capacity)) {
    for (const std::uint64_t word : row.words)
      dots += number_field(static_cast<std::int64_t>(word));
  }
  return concat("with the dots ", hex(checksum(dots.data(), dots.size()), 8));
}

/// A state has a meaning only on a board for which all of these are the same. They have the names
/// of a board file's settings, and the most telling come first.
std::vector<std::pair<std::string_view, std::string>> identity_of(running_board& lcd) {
  const board& module = lcd.data();
  const auto optional = [](const auto& value) { return value ? concat(*value) : "unset"; };
  const auto& image = module.rom_image;
  constexpr const char* corners[] = {"slow", "typ", "fast"};
  return {{"chip", concat(lcd.type().name)},
          {"variant", concat(lcd.type().is_usual_variant() ? "default" : lcd.type().variant)},
          {"chips", concat(module.chips)},
          {"bus", concat(module.bus)},
          {"segment_drivers", concat(module.segment_drivers)},
          {"common_drivers", concat(module.common_driver)},
          {"glass", glass_identity(lcd)},
          {"rom", image.empty() ? module.rom
                                : concat("image ", hex(checksum(image.data(), image.size()), 8))},
          {"id", concat(module.id)},
          {"unused_db", module.unused_db == unused_pins::gnd ? "gnd" : "open"},
          {"vcc", concat(module.vcc)},
          {"vci", optional(module.vci)},
          {"vlcd", optional(module.vlcd)},
          {"booster_load", concat(module.booster_load)},
          {"fosc", concat(module.fosc)},
          {"rf", optional(module.rf)},
          {"oscillator", module.external_clock ? "external" : "rc"},
          {"corner", corners[static_cast<int>(module.corner)]},
          {"logic", optional(module.logic)},
          {"internal_reset", module.internal_reset_fails ? "fails" : "ok"},
          {"boost", concat(module.ladder.boost)},
          {"bias", concat(module.ladder.bias)},
          {"bleeder", concat(module.ladder.resistor)}};
}

std::string link_identity(const link_wiring& wiring) {
  constexpr const char* kinds[] = {"pins", "i2c", "pcf8574", "mcp23008", "74hc595"};
  std::string text = kinds[static_cast<int>(wiring.kind)];
  if (!wiring.has_backpack()) return text;
  if (wiring.kind != link_kind::hc595) text += ':' + hex(wiring.address);
  const backpack_wiring& at = wiring.outputs;
  text += " on the pins ";
  for (const std::optional<int> pin : std::initializer_list<std::optional<int>>{
           at.rs, at.rw, at.e, at.e2, at.data[0], at.data[1], at.data[2], at.data[3], at.backlight})
    text += pin ? concat(*pin) : "-";
  return at.backlight_active_low ? text + '*' : text;
}

std::string take_field(state_fields& fields, const std::string& path) {
  auto field = fields.extract(path);
  if (!field) refuse_damaged_state(concat('"', path, "\" is missing"));
  return std::move(field.mapped());
}

void take_identity(state_fields& fields, running_board& lcd) {
  const std::string name = shown_text(take_field(fields, "board/name"));
  for (const auto& [setting, ours] : identity_of(lcd)) {
    const std::string theirs = take_field(fields, concat("board/", setting));
    if (theirs == ours) continue;
    throw std::invalid_argument{concat("the saved state is of another board, \"", name,
                                       "\": it has ", setting, ' ', shown_text(theirs),
                                       ", and this one has ", setting, ' ', ours)};
  }
}

/// Returns whether the saved link is like ours. If not, the chips are loaded alone, and our link
/// goes on as it is. A link that has state can do that only if the time stays too.
bool take_link_identity(state_fields& fields, const running_board& lcd, bool keeps_time) {
  const std::string theirs = take_field(fields, "board/link");
  const std::string ours = link_identity(lcd.wiring());
  if (theirs == ours) return true;
  if (!keeps_time && lcd.wiring().kind != link_kind::pins) {
    throw std::invalid_argument{concat("the saved state is of a board with the link ",
                                       shown_text(theirs), ", and this one has ", ours)};
  }
  erase_part(fields, "link");
  return false;
}

picoseconds take_saving_time(state_fields& fields) {
  const std::string value = take_field(fields, "saved at");
  const picoseconds time{value.size() == sizeof(std::int64_t) ? number_in(value) : -1};
  if (time < 0s || time > state_list::times.max) refuse_damaged_state("\"saved at\" is no time");
  return time;
}

state_fields fields_of(running_board& lcd) {
  state_saver saver;
  list_with_record(lcd, saver);
  saver.add_part("link", [&] { lcd.own_link().list_state(saver); });
  return std::move(saver.fields);
}

}  // namespace

std::vector<std::uint8_t> save_state(running_board& lcd, picoseconds now) {
  state_fields fields = fields_of(lcd);
  fields["saved at"] = number_field(now.count());
  fields["board/name"] = lcd.data().name;
  fields["board/link"] = link_identity(lcd.wiring());
  for (const auto& [setting, value] : identity_of(lcd)) fields[concat("board/", setting)] = value;
  return pack_state(fields);
}

void load_state(running_board& lcd, const std::vector<std::uint8_t>& bytes,
                std::optional<picoseconds> resume_at) {
  state_fields fields = unpack_state(bytes, [&] { return fields_of(*lcd.fresh_twin()); });
  take_identity(fields, lcd);
  const bool with_link = take_link_identity(fields, lcd, /*keeps_time=*/resume_at.has_value());
  const picoseconds saved_at = take_saving_time(fields);
  const picoseconds shift = resume_at.value_or(saved_at) - saved_at;
  // What a twin has taken cannot fail on the board itself, whose parts must stay where they are.
  state_loader{fields, *lcd.fresh_twin(), shift}.load(with_link);
  state_loader{std::move(fields), lcd, shift}.load(with_link);
}

std::unique_ptr<running_board> copy_of(running_board& lcd) {
  std::unique_ptr<running_board> copy = lcd.fresh_twin();
  state_loader{fields_of(lcd), *copy, {}}.load(/*with_link=*/true);
  return copy;
}

}  // namespace lcdvp::detail
