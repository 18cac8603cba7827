#include "platform/input/board_settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/boards/looks.hpp"
#include "models/core/chip_type.hpp"
#include "platform/input/board_file.hpp"
#include "platform/input/eprom_image.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"
#include "platform/input/wire_faults.hpp"

namespace lcdvp::platform {
namespace {

using entered = const setting_value&;

// `unset` is the word for no value.
template <class Quantity>
std::optional<Quantity> parse_optional(entered given, Quantity (*parse)(std::string_view),
                                       std::string_view unset) {
  if (lower_case(given.text) == unset) return std::nullopt;
  return parse(given.text);
}

template <class Quantity>
std::string optional_text(const std::optional<Quantity>& amount, std::string_view unset) {
  return amount ? exact_text(*amount) : std::string(unset);
}

void set_bus(board& lcd_board, entered given) {
  const chip_info& chip = chip_named(lcd_board.chip);
  std::vector<std::string> names;
  names.reserve(chip.buses.size());
  for (const bus_kind bus : chip.buses) names.emplace_back(to_string(bus));
  lcd_board.bus = chip.buses[choose(fmt::format("{} bus", chip.title), given.text, names)];
}

void set_variant(board& lcd_board, entered given) {
  if (lower_case(given.text) == "all")
    throw input_error("a board has one chip; --variant all runs each in turn");
  const std::vector<std::string_view>& variants = chip_named(lcd_board.chip).variants;
  lcd_board.variant = variants[choose("variant", given.text, {variants.begin(), variants.end()})];
}

void set_rom(board& lcd_board, entered given) {
  const chip_info& chip = chip_named(lcd_board.chip);
  if (chip.rom_masks.empty() && !given.text.empty()) {
    throw input_error(fmt::format("the {} has no character ROM", chip.title));
  }
  for (const auto mask : chip.rom_masks) {
    if (lower_case(mask) != lower_case(given.text)) continue;
    lcd_board.rom = mask;
    lcd_board.rom_image.clear();
    return;
  }
  if (chip.rom_masks.empty()) return;
  if (!names_a_file(given.text, given.folder)) {
    throw input_error(
        unknown_choice("ROM", given.text, {chip.rom_masks.begin(), chip.rom_masks.end()}) +
        ", or give the path of an EPROM image");
  }
  const auto path = given.folder / given.text;
  lcd_board.rom_image = load_eprom_image(path);
  // The whole path is kept, so that the board's TOML can be saved anywhere.
  lcd_board.rom = std::filesystem::absolute(path).string();
}

void set_bias(board& lcd_board, entered given) {
  std::string_view text = given.text;
  skip(text, "1/");
  lcd_board.ladder.bias = parse_number(text);
}

volts parse_signed_voltage(std::string_view text) {
  const bool negative = skip(text, "-");
  return parse_voltage(text) * (negative ? -1 : 1);
}

void set_look(board& lcd_board, entered given) {
  std::vector<std::string> names = names_of(boards::looks);
  names.emplace_back("own");
  const std::size_t chosen = choose("look", given.text, names);
  if (chosen < boards::looks.size()) boards::looks[chosen].apply(lcd_board.glass);
}

std::string look_of(const board& lcd_board) {
  for (const boards::look& each : boards::looks) {
    if (each.is_that_of(lcd_board.glass)) return std::string(each.name);
  }
  return "own";
}

template <bool chip_info::*Flag>
bool has(const chip_info& chip) {
  return chip.*Flag;
}

constexpr board_setting::scope of_variants{
    [](const chip_info& chip) { return !chip.variants.empty(); }, "has no variants"};
constexpr board_setting::scope of_ladder{has<&chip_info::ladder_on_board>,
                                         "has its ladder on the chip, where its registers set it"};
constexpr board_setting::scope of_boosters{has<&chip_info::has_booster>, "has no booster; set v0"};
constexpr board_setting::scope of_v0_pins{
    [](const chip_info& chip) { return !chip.has_booster; },
    "makes its own LCD supply, so its modules have no V0 pin"};
constexpr board_setting::scope of_internal_resets{has<&chip_info::has_internal_reset>,
                                                  "has no internal reset; it needs RESET*"};
constexpr board_setting::scope of_segments{has<&chip_info::takes_segment_drivers>,
                                           "takes no extension drivers"};
constexpr board_setting::scope of_commons{has<&chip_info::takes_common_driver>,
                                          "takes no common driver"};
constexpr board_setting::scope of_rf_tables{has<&chip_info::has_rf_table>,
                                            "has no table for rf in its model; set fosc"};
constexpr board_setting::scope of_keys{has<&chip_info::scans_keys>, "scans no keys"};

std::vector<board_setting> settings_of_the_chip() {
  return {
      {"bus", "The host interface that the mode pins select", set_bus,
       [](const board& b) { return std::string(to_string(b.bus)); }},
      {"vcc", "The logic supply", [](board& b, entered v) { b.vcc = parse_voltage(v.text); },
       [](const board& b) { return exact_text(b.vcc); }},
      {"vci", R"(The booster's input, or "vcc" to follow it)",
       [](board& b, entered v) { b.vci = parse_optional(v, parse_voltage, "vcc"); },
       [](const board& b) { return optional_text(b.vci, "vcc"); }, of_boosters},
      {"vlcd", R"(The magnitude of an external LCD supply, or "booster")",
       [](board& b, entered v) { b.vlcd = parse_optional(v, parse_voltage, "booster"); },
       [](const board& b) { return optional_text(b.vlcd, "booster"); }, of_boosters},
      {"booster_load", "What other circuits draw from the booster",
       [](board& b, entered v) { b.booster_load = parse_current(v.text); },
       [](const board& b) { return exact_text(b.booster_load); }, of_boosters},
      {"v0", "The contrast pin, against ground; less is darker",
       [](board& b, entered v) { b.v0 = parse_signed_voltage(v.text); },
       [](const board& b) { return exact_text(b.v0); }, of_v0_pins},
      {"logic", R"(The host's high level, or "vcc" to follow it)",
       [](board& b, entered v) { b.logic = parse_optional(v, parse_voltage, "vcc"); },
       [](const board& b) { return optional_text(b.logic, "vcc"); }},
      {"internal_reset", R"(The reset at power-on is "ok", or "fails")",
       [](board& b, entered v) {
         b.internal_reset_fails = choose("outcome", v.text, {"ok", "fails"}) == 1;
       },
       [](const board& b) { return std::string(b.internal_reset_fails ? "fails" : "ok"); },
       of_internal_resets},
      {"fosc", "The oscillator of a typical part",
       [](board& b, entered v) { b.fosc = parse_frequency(v.text); },
       [](const board& b) { return exact_text(b.fosc); }},
      {"oscillator", R"("rc", or an "external" clock, which has no corners)",
       [](board& b, entered v) {
         b.external_clock = choose("source", v.text, {"rc", "external"}) == 1;
       },
       [](const board& b) { return std::string(b.external_clock ? "external" : "rc"); }},
      {"rf", R"(The oscillator's resistor, which with vcc replaces fosc, or "none")",
       [](board& b, entered v) { b.rf = parse_optional(v, parse_resistance, "none"); },
       [](const board& b) { return optional_text(b.rf, "none"); }, of_rf_tables},
      {"id", "The level on the ID pin, if the chip has one",
       [](board& b, entered v) { b.id = static_cast<int>(parse_count(v.text, 0, 1)); },
       [](const board& b) { return fmt::to_string(b.id); }},
      {"variant", "Whose chip the module carries", set_variant,
       [](const board& b) { return std::string(detail::type_of(b).variant); }, of_variants},
      {"rom", "A mask's name, or the path of an EPROM image", set_rom,
       [](const board& b) { return b.rom; }},
      {"unused_db", R"(Data pins that a narrow bus leaves over: "gnd" or "open")",
       [](board& b, entered v) {
         b.unused_db = static_cast<unused_pins>(choose("wiring", v.text, {"gnd", "open"}));
       },
       [](const board& b) {
         return std::string(b.unused_db == unused_pins::gnd ? "gnd" : "open");
       }},
      {"head_start", R"(How long the module has had power at the start, or "auto")",
       [](board& b, entered v) { b.head_start = parse_optional(v, parse_time, "auto"); },
       [](const board& b) { return optional_text(b.head_start, "auto"); }},
  };
}

std::vector<board_setting> settings_of_the_parts() {
  return {
      {"boost", "The booster output that the ladder hangs from: 2 or 3 times",
       [](board& b, entered v) { b.ladder.boost = static_cast<int>(parse_count(v.text, 2, 3)); },
       [](const board& b) { return fmt::to_string(b.ladder.boost); }, of_ladder, of_boosters},
      {"bias", "The ladder gives 1/bias", set_bias,
       [](const board& b) { return exact_text(b.ladder.bias); }, of_ladder},
      {"bleeder", "The ladder's resistor R: R, R, (bias - 4) R, R, R",
       [](board& b, entered v) { b.ladder.resistor = parse_resistance(v.text); },
       [](const board& b) { return exact_text(b.ladder.resistor); }, of_ladder},
      {"contrast", "The resistor in series with the ladder; more is paler",
       [](board& b, entered v) { b.ladder.contrast = parse_resistance(v.text); },
       [](const board& b) { return exact_text(b.ladder.contrast); }, of_ladder},
      {"segment_drivers", "How many extension drivers of 40 SEG pins follow the chip's own",
       [](board& b, entered v) {
         b.segment_drivers = static_cast<int>(parse_count(v.text, 0, 11));
       },
       [](const board& b) { return fmt::to_string(b.segment_drivers); }, of_segments},
      {"chips", "2 if a second chip, with a strobe E2 of its own, drives more rows",
       [](board& b, entered v) { b.chips = static_cast<int>(parse_count(v.text, 1, 2)); },
       [](const board& b) { return fmt::to_string(b.chips); }},
      {"common_drivers", "1 if an extension driver gives COM25 to COM53, or else 0",
       [](board& b, entered v) { b.common_driver = parse_count(v.text, 0, 1) == 1; },
       [](const board& b) { return fmt::to_string(b.common_driver ? 1 : 0); }, of_commons},
      {"standby_keys", "The keys that can interrupt in standby, as the RS pin selects: 8 or 32",
       [](board& b, entered v) {
         b.standby_scans_all_keys = choose("count", v.text, {"8", "32"}) == 1;
       },
       [](const board& b) { return fmt::to_string(b.standby_scans_all_keys ? 32 : 8); }, of_keys},
      {"key_bounce", "How long a key's contact bounces",
       [](board& b, entered v) { b.key_bounce = parse_time(v.text); },
       [](const board& b) { return exact_text(b.key_bounce); }, of_keys},
  };
}

std::vector<board_setting> settings_of_the_glass() {
  return {
      {"threshold", "The RMS voltage at which a dot is 10% dark",
       [](board& b, entered v) { b.glass.threshold = parse_voltage(v.text); },
       [](const board& b) { return exact_text(b.glass.threshold); }},
      {"steepness", "The RMS voltage for 90%, over the threshold",
       [](board& b, entered v) { b.glass.steepness = parse_number(v.text); },
       [](const board& b) { return exact_text(b.glass.steepness); }},
      {"rise", "How long a dot takes to turn dark",
       [](board& b, entered v) { b.glass.rise = parse_time(v.text); },
       [](const board& b) { return exact_text(b.glass.rise); }},
      {"decay", "How long a dot takes to turn light",
       [](board& b, entered v) { b.glass.decay = parse_time(v.text); },
       [](const board& b) { return exact_text(b.glass.decay); }},
      {"temperature", "Of the glass, in degrees Celsius",
       [](board& b, entered v) { b.glass.temperature = parse_celsius(v.text); },
       [](const board& b) { return exact_text(b.glass.temperature); }},
      {"threshold_drift", "The threshold's relative change for each degree above 25",
       [](board& b, entered v) { b.glass.threshold_drift = parse_signed_number(v.text); },
       [](const board& b) { return exact_text(b.glass.threshold_drift); }},
      {"look", R"(Colours, lit and unlit: "yellow-green", "white-on-blue", or the glass's "own")",
       set_look, look_of},
      {"faults", R"(In the wires to the glass: "none", or like "cut:COM3,swap:SEG1:SEG2")",
       [](board& b, entered v) { b.faults = parse_faults(v.text); },
       [](const board& b) { return faults_text(b.faults); }},
  };
}

}  // namespace

const std::vector<board_setting>& board_settings() {
  static const std::vector<board_setting> table = [] {
    auto all = settings_of_the_chip();
    for (const board_setting& each : settings_of_the_parts()) all.push_back(each);
    for (const board_setting& each : settings_of_the_glass()) all.push_back(each);
    return all;
  }();
  return table;
}

bool board_setting::applies_to(const board& lcd_board) const {
  const chip_info& chip = chip_named(lcd_board.chip);
  return only.holds(chip) && and_only.holds(chip);
}

void board_setting::apply(board& lcd_board, const setting_value& given) const {
  const chip_info& chip = chip_named(lcd_board.chip);
  for (const scope& each : {only, and_only}) {
    if (!each.holds(chip)) throw input_error(fmt::format("the {} {}", chip.title, each.others));
  }
  set(lcd_board, {trimmed(given.text), given.folder});
  validate(lcd_board);
}

bool names_a_file(std::string_view word, const std::filesystem::path& folder) {
  std::error_code ignored;
  return word.find_first_of("./") != std::string_view::npos ||
         (!word.empty() && std::filesystem::exists(folder / word, ignored));
}

std::vector<std::string> setting_keys() { return names_of(board_settings()); }

void apply_setting(board& lcd_board, std::string_view assignment,
                   const std::filesystem::path& base_folder) {
  const auto equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw input_error(fmt::format("expected KEY=VALUE, not {}; the keys are {}",
                                  in_quotes(assignment), fmt::join(setting_keys(), ", ")));
  }
  const board_setting& setting =
      board_settings()[choose("setting", trimmed(assignment.substr(0, equals)), setting_keys())];
  with_location(std::string(setting.name), [&] {
    setting.apply(lcd_board, {assignment.substr(equals + 1), base_folder});
  });
}

}  // namespace lcdvp::platform
