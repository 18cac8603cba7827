#include "testbench/tests/traffic/bad_master.hpp"

namespace lcdvp::test {

board varied(board module, random_source& random) {
  const chip_info& chip = chip_named(module.chip);
  module.corner = random.among({corner::slow, corner::typ, corner::fast});
  module.unused_db = random.among({unused_pins::gnd, unused_pins::open});
  module.head_start = random.among<picoseconds>({0ms, 1ms, 100ms, 24h});
  if (chip.has_id_pin) module.id = random.below(2);
  if (!chip.rom_masks.empty()) {
    module.rom = chip.rom_masks[random.below(static_cast<int>(chip.rom_masks.size()))];
  }
  if (chip.takes_segment_drivers && random.one_in(4)) module.segment_drivers = 11;
  if (random.one_in(8)) module.fosc = random.among({1_kHz, 100'000_kHz});
  if (random.one_in(8)) module.booster_load = random.among({100_uA, 1'000'000_uA});
  return module;
}

bad_master::bad_master(detail::running_board& lcd, entry way, unsigned seed)
    : lcd_{lcd},
      random_{seed},
      good_supply_{lcd.inputs()},
      decoder_{way == entry::pins ? make_pin_decoder(lcd.bus(), chip_, lcd.log()) : nullptr},
      encoder_{lcd.bus(), null_target_, [this](auto time, auto levels) { drive(time, levels); },
               [](picoseconds /*time*/, pin_levels /*levels*/) {}},
      words_{lcd.bus(), decoder_ ? static_cast<bus_target&>(encoder_) : chip_} {
  if (decoder_ && random_.one_in(2))
    decoder_->set_sample_period(random_.among<picoseconds>({1ns, 2us}));
  words_.set_pacing([this] { return paced_ ? chip_.core().ready_at() : picoseconds{}; });
  // The hook comes before each nibble and serial bit, and so in the middle of words.
  words_.set_access_hook([this](picoseconds /*now*/) { maybe_change_reset_or_supply(); });
}

void bad_master::step() {
  const int kind = random_.below(20);
  if (kind < 14) {
    send_words();
  } else if (kind < 16) {
    decoder_ ? toggle_pins() : send_raw();
  } else if (kind < 17) {
    use_debug_access();
  } else {
    wait();
  }
}

// Most words are paced and small, as register numbers are. Otherwise the chip would refuse nearly
// all of them, and never light a dot.
void bad_master::send_words() {
  paced_ = !random_.one_in(6);
  const bool rs = random_.one_in(2);
  word_master::words values(rs && random_.one_in(10) ? 1 + random_.below(40)
                                                     : 1 + random_.below(2));
  if (random_.one_in(6)) {
    for (const auto word : words_.read(rs, values.size())) answers_.push_back(word);
    return;
  }
  for (auto& value : values) {
    const std::uint32_t any = random_.one_in(10) ? random_.among({0U, ~0U}) : random_.bits();
    value = static_cast<std::uint16_t>(!rs && random_.one_in(2) ? any % 0x14 : any);
  }
  words_.write(rs, values);
}

// Sends half words, stray bits, and cycles of a bus that the chip is not wired for.
void bad_master::send_raw() {
  for (int count = 1 + random_.below(12); count > 0; --count) {
    words_.wait(random_.among<picoseconds>({0ns, 1ns, 1us, 50us}));
    const picoseconds time = stamp();
    const bool level = random_.one_in(2);
    const int kind = random_.below(chip_.bus().format == detail::serial_format::none ? 2 : 5);
    if (kind == 0) chip_.write_cycle(time, level, static_cast<std::uint16_t>(random_.bits()));
    if (kind == 1) answers_.push_back(chip_.read_cycle(time, level));
    if (kind == 2) chip_.select(time, level);
    if (kind == 3) answers_.push_back(chip_.serial_output(time).value_or(true) ? 1 : 0);
    if (kind == 4) answers_.push_back(chip_.shift(time, level).value_or(true) ? 1 : 0);
    maybe_change_reset_or_supply();
  }
}

void bad_master::toggle_pins() {
  for (int count = 1 + random_.below(24); count > 0; --count) {
    words_.wait(random_.among<picoseconds>({0ns, picoseconds{1}, 30ns, 600ns, 50us}));
    const std::uint32_t pins = random_.one_in(4) ? random_.bits() : pin::rs << random_.below(9);
    pin_levels next = levels_;
    const int kind = random_.below(8);
    (kind == 0 ? next.driven : kind == 1 ? next.unknown : next.high) ^= pins;
    drive(now(), next);
    maybe_change_reset_or_supply();
  }
}

void bad_master::drive(picoseconds time, pin_levels levels) {
  last_edge_ = std::max(last_edge_, time);
  decoder_->edge(last_edge_, levels_ = levels);
  const picoseconds settled = decoder_->next_change(last_edge_);
  const pin_levels chip = decoder_->chip_levels(settled == never ? last_edge_ : settled);
  answers_.push_back(chip.high & chip.driven);
}

void bad_master::use_debug_access() {
  const std::uint64_t offset =
      random_.below(6) * 0x1000 + random_.below(random_.among({0x50, 0x1000}));
  lcd_.poke_ram(stamp(), lcd_.ram_base + offset, static_cast<std::uint8_t>(random_.bits()));
  answers_.push_back(lcd_.peek_ram(lcd_.ram_base + offset + 1).value_or(0));
  answers_.push_back(chip_.peek_cycle(now(), random_.one_in(2)));
  if (!chip_.core().type().scans_keys) return;
  key_rows keys{};
  keys[random_.below(key_strobes)] = static_cast<std::uint8_t>(random_.bits());
  chip_.change_input(now(), [&](detail::chip_core& core) { core.keys()->set_keys(now(), keys); });
}

void bad_master::wait() {
  words_.wait(random_.one_in(50) ? 24h
                                 : random_.among<picoseconds>({1us, 100us, 3ms, 20ms, 400ms}));
}

void bad_master::maybe_change_reset_or_supply() {
  // A serial word calls this far more often than a parallel one.
  const int rarity = chip_.bus().kind == bus_kind::serial ? 4000 : 400;
  if (random_.one_in(in_reset_ ? 8 : rarity)) chip_.set_reset(stamp(), in_reset_ = !in_reset_);
  if (random_.one_in(badly_supplied_ ? rarity / 8 : rarity)) change_supply();
}

void bad_master::change_supply() {
  detail::supply_inputs inputs = good_supply_;
  badly_supplied_ = !badly_supplied_ || random_.one_in(2);
  const auto any_voltage = [this] {
    return volts{random_.one_in(4) ? random_.among({0.0, -5.0, 1e-30, 1e3, -1e300, 1e300})
                                   : random_.below(700) / 100.0};
  };
  const int kind = badly_supplied_ ? random_.below(6) : -1;
  if (kind == 0 || kind == 1) inputs.vcc = any_voltage();
  if (kind == 2) inputs.vci = any_voltage();
  if (kind == 3) inputs.vlcd = any_voltage();
  if (kind == 4) {
    for (volts& tap : inputs.taps.emplace()) tap = any_voltage();
  }
  if (kind == 5) inputs.clock = random_.among({detail::stopped_clock, 1_kHz, 300_kHz, hertz{1e9}});
  chip_.set_supply(stamp(), inputs);
}

picoseconds bad_master::stamp() {
  return random_.one_in(16) ? now() - std::min<picoseconds>(now(), random_.below(2000) * 1us)
                            : now();
}

}  // namespace lcdvp::test
