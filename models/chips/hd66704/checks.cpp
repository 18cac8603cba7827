#include <utility>

#include "models/chips/hd66704/core.hpp"
#include "models/chips/hd66704/type.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66704_core;

constexpr volts advised_margin{0.4};  // Table 24

}  // namespace

void core::note_character_without_sb() {
  if (!log()) return;
  const nibble_write write{log()->mark(now()), s_.rm, s_.ac};
  if (s_.rm == cgram || s_.d) return report_character_without_sb(write);
  auto& first = unjudged_nibbles_.at(text_map().run_of(s_.ac));
  if (!first) first = write;
}

void core::judge_characters_without_sb() {
  const auto writes = std::exchange(unjudged_nibbles_, {});
  for (int line = 0; line < text_lines() && log(); ++line) {
    if (const auto& write = writes[line]) report_character_without_sb(*write);
  }
}

void core::report_character_without_sb(const nibble_write& write) const {
  log()->report(rules::character_without_sb, "", write.when, [&] {
    return finding{concat(rams_[write.ram].name(), " address ", hex(write.address),
                          " was written with SB = 0"),
                   "with SB = 0 only D7 to D4 are written, so characters need SB = 1",
                   "Entry Mode Set"};
  });
}

void core::read(bool /*rs*/) {
  report(rules::read_from_write_only, "", [] {
    return finding{"the master tried to read",
                   "the chip has no R/W pin, and the last bit of a start byte must be 0",
                   "Table 19"};
  });
}

void core::conclude() {
  hd66704_hd66726_core::conclude();
  judge_characters_without_sb();
}

void core::find_own_conditions(conditions& found) const {
  find_shared_conditions(found);
  const supply_outputs out = supply(never);
  if (const auto external = inputs().vlcd; external && showing()) {
    require_within(found, "the external VLCD", *external,
                   {s_.amp ? out.booster[0] : inputs().vcc, 100_V}, "DC Characteristics",
                   a_sequence);
  }
  // A VLCD that is no higher than VLOUT may be VLOUT itself, wired back in.
  if (s_.amp && s_.bt == 1 && out.vlcd > out.booster[0] + volts{1e-9}) {
    found.add(rules::prohibited_value, "BT", a_sequence, [&] {
      return finding{"BT is 1 with an external VLCD", "BT must then be 0",
                     "When External Power Supply is Used"};
    });
  }
  if (!showing() || !s_.amp) return;
  const std::pair<std::string_view, volts> margins[] = {{"VLCD-V1", out.vlcd - out.rails[0]},
                                                        {"V5-GND", out.rails[4]}};
  for (const auto& [symbol, margin] : margins) {
    const volts rounded_up = margin + volts{1e-9};  // `require_within` rounds so too.
    if (rounded_up < hd66704_supply.top_margin || rounded_up >= advised_margin) continue;
    const auto describe = [symbol = symbol, margin = margin] {
      return finding{concat(symbol, " is ", margin),
                     concat(symbol, " should be at least ", advised_margin), "Table 24"};
    };
    found.add(rules::supply_margin, symbol, a_sequence, describe).follows_vcc = true;
  }
}

}  // namespace lcdvp::detail
