#include "models/chips/hd44780/variants.hpp"

namespace lcdvp::detail {
namespace {

constexpr clocks at_270_khz(picoseconds time) {
  return {static_cast<double>(time.count()) * 270e3 / 1e12};
}

constexpr execution_times times_at_270_khz(picoseconds home, picoseconds instruction,
                                           picoseconds data) {
  return {at_270_khz(home), at_270_khz(instruction), at_270_khz(data), /*t_add=*/{}};
}

constexpr std::optional<volts> of_vcc = std::nullopt;
constexpr double any_share = 1;
// For a datasheet that sets no conditions on the supply.
constexpr internal_reset_limits any_supply{1_V, 4.5_V, 0s, never};

}  // namespace

// clang-format off
const std::vector<hd44780_variant>& hd44780_variants() {
  // Each variant has, line by line:
  //   its names, and the sources of: execution times, reset, start-up, DC, clock, ratings, V1 to V5,
  //     polling, and N and F
  //   the execution times of clear and home, other instructions, and data; the waits round a poll
  //   below 4.5 V, and then from 4.5 V:
  //     {tcycE, PWEH to write, to read, PWEL, tAS, tAH, tDSW, tH, tDDR, tDHR},
  //     VIH, VIL, VCC - V5, current, reset, and the first wait of a start-up by instruction
  //   the limits of the internal reset, and the start-up
  //   whether N and F are fixed, the external clock, VCC - V1, and the waveform
  static const std::vector<hd44780_variant> table{
      {"hd44780u", "HD44780U", {"Table 6"},
       hitachi_times, {},
       {"Bus Timing Characteristics", hitachi_at_3v, of_vcc, 0.55_V, 11_V, 150_uA, 10ms, 40ms},
       {"Bus Timing Characteristics", hitachi_at_5v, 2.2_V,  0.6_V,  11_V, 350_uA, 10ms, 15ms},
       hitachi_reset_limits, transfers_of_initialisation, after_narrow_set::nothing,  // Figures 23, 24
       true, 350_kHz, 0.25, drive_waveform::type_a},  // Notes 2 and 16; Figure 22

      {"st7066u", "ST7066U", {"Instruction Table", "Reset Function", "Initializing by Instruction",
       "DC Characteristics", "AC Characteristics", "Absolute Maximum Ratings", "Pin Function", "Busy Flag"},
       times_at_270_khz(1520us, 37us, 37us), {80us, {}, /*needs_a_strobe_each=*/true},
       {"AC Characteristics (2.7 V)", {1200, 460, 480, 0, 0, 10, 80, 10, 320, 10}, of_vcc, 0.6_V, 10_V, 100_uA, 40ms, 40ms},
       {"AC Characteristics (5 V)",   {1200, 140, 140, 0, 0, 10, 40, 10, 100, 10}, of_vcc, 0.6_V, 10_V, 200_uA, 40ms, 40ms},
       {1_V, 4.5_V, 0s, 100ms, "tPOR", range<double>{0.2, 0.8}}, 0, after_narrow_set::its_lower_half,  // Power Supply Conditions
       false, 410_kHz, any_share, drive_waveform::type_b},  // LCD Frame Frequency

      {"ks0066u", "KS0066U", {"Table 7", "Initializing by Instruction", "Initializing by Instruction",
       "Tables 10 and 11", "Tables 10 and 11", "Table 8", "Table 8", "Table 7"},
       times_at_270_khz(1530us, 39us, 43us), {0s, 0.5_clocks},
       {"Table 13", {1000, 450, 450, 450, 60, 20, 195, 10, 360, 5}, of_vcc, 0.55_V, 13_V, 150_uA, 30ms, 30ms},
       {"Table 12", { 500, 230, 230, 230, 40, 10,  80, 10, 120, 5}, 2.2_V,  0.6_V,  13_V, 350_uA, 30ms, 30ms},
       any_supply, 0, after_narrow_set::another_function_set,
       false, 410_kHz, any_share, drive_waveform::type_a},  // Frame Frequency; type B is a mask option

      {"splc780d", "SPLC780D", {"section 5.3", "section 5.7", "section 5.7",
       "sections 6.2 and 6.4", "sections 6.3.2 and 6.5.2", "section 6.1", "section 5.15.1", "", "section 5.7"},
       times_at_270_khz(1520us, 38us, 38us), {},
       {"section 6.3", {1000, 450, 450, 0, 60, 20, 195, 10, 360, 5}, of_vcc, 0.55_V,  9_V, 200_uA * 270 / 250, 40ms, 40ms},
       {"section 6.5", { 500, 230, 230, 0, 40, 10,  80, 10, 120, 5}, 2.2_V,  0.6_V,  11_V, 550_uA * 270 / 250, 15ms, 15ms},
       any_supply, transfers_of_initialisation, after_narrow_set::nothing,
       true, 350_kHz, any_share, drive_waveform::type_b},  // Sections 5.7 and 5.15.2

      {"aip31066", "AIP31066", {"Table 3", "section 4.2.8", "section 4.2.8",
       "sections 3.2.1 and 3.2.2", "sections 3.2.1 and 3.2.2", "section 3.1", "section 3.1", "Table 3"},
       times_at_270_khz(1530us, 39us, 43us), {0s, 0.5_clocks},
       {"section 3.2.4", {1000, 450, 450, 450, 60, 20, 195, 10, 360, 5}, of_vcc, 0.55_V, 13_V, 150_uA, 30ms, 30ms},
       {"section 3.2.3", { 500, 230, 230, 230, 40, 10,  80, 10, 120, 5}, 2.2_V,  0.6_V,  13_V, 350_uA, 30ms, 30ms},
       any_supply, 0, after_narrow_set::another_function_set,
       false, 410_kHz, any_share, drive_waveform::type_a},  // Section 1
  };
  return table;
}
// clang-format on

}  // namespace lcdvp::detail
