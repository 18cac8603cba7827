#pragma once

#include "models/seam/link.hpp"

namespace lcdvp::detail {

class watched_pins final : public pin_decoder {
 public:
  watched_pins(pin_decoder& decoder, pin_listener listener)
      : decoder_{decoder}, listener_{std::move(listener)} {}

  void edge(picoseconds now, pin_levels master) override {
    for (; next_ < now; next_ = decoder_.next_change(next_))
      listener_(next_, bus_side::chip, decoder_.chip_levels(next_));
    decoder_.edge(now, master);
    listener_(now, bus_side::master, master);
    listener_(now, bus_side::chip, decoder_.chip_levels(now));
    next_ = decoder_.next_change(now);
  }
  pin_levels chip_levels(picoseconds now) const override { return decoder_.chip_levels(now); }
  picoseconds next_change(picoseconds now) const override { return decoder_.next_change(now); }
  std::uint64_t cycles() const override { return decoder_.cycles(); }
  void set_sample_period(picoseconds period) override { decoder_.set_sample_period(period); }
  std::vector<timing_margin> margins() const override { return decoder_.margins(); }

 private:
  pin_decoder& decoder_;
  pin_listener listener_;
  picoseconds next_ = never;
};

}  // namespace lcdvp::detail
