#include "platform/hosts/capture/read_check.hpp"

#include <utility>

#include <fmt/format.h>

#include "tlm_sockets/bus_rules.hpp"
#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::platform {

picoseconds read_check::adjusted_time(picoseconds now, bool polls) {
  for (const picoseconds due : detail::limits_of_next_cycle(lcd_, chip_, polls)) {
    if (due > now && due - now < sample_period_) latest_ = std::max(latest_, due);
  }
  return latest_ = std::max(latest_, now);
}

void read_check::on_sample(picoseconds now, const pin_levels& levels) {
  before_ = std::exchange(present_, levels);
  const std::uint32_t strobes =
      is_80_system(spec_.kind) ? pin::rd | pin::cs : pin::e | pin::e2 | pin::cs;
  if (!in_read_ || ((before_.high ^ levels.high) & strobes) == 0) return;
  in_read_ = false;
  const std::uint32_t lines = pin::data_of(spec_.kind);
  note_gaps(lines);
  // The strobe's last sample may have come before the data.
  if (now - sample_period_ - cycle_began_ < spec_.parallel.read_delay.time) has_gaps_ = true;
  collect(before_.high & lines, data_lines(spec_.kind));
}

void read_check::on_model_word(const access& word) {
  if (!word.write) model_word_ = word;
}

// A master that goes on after a status read that the capture missed is taken to have found the chip
// free, if any part could be.
void read_check::assume_missed_status_was_free() {
  if (!std::exchange(status_missed_, false) || pace().free_at <= latest_) return;
  if (latest_ + sample_period_ < pace().any_part_free_at.min) return;
  detail::assume_free(lcd_, chip_, latest_);
}

void read_check::select_chips(unsigned mask) {
  chip_ = __builtin_ctz(mask);
  bus_.select_chips(mask);
}

void read_check::write_cycle(picoseconds now, bool rs, std::uint16_t data) {
  if (std::exchange(skipping_, false)) return;
  assume_missed_status_was_free();
  word_bits_ = 0;
  bus_.write_cycle(adjusted_time(now), rs, data);
}

std::uint16_t read_check::read_cycle(picoseconds now, bool rs) {
  if (std::exchange(skipping_, false)) return 0;
  if (rs) assume_missed_status_was_free();
  if (word_bits_ == 0) word_began_ = now;
  cycle_began_ = now;
  in_read_ = true;
  return bus_.read_cycle(adjusted_time(now, !rs), rs);
}

void read_check::select(picoseconds now, bool selected) {
  word_bits_ = 0;
  bus_.select(std::max(now, latest_), selected);
}

std::optional<bool> read_check::serial_output(picoseconds now) {
  return bus_.serial_output(std::max(now, latest_));
}

std::optional<bool> read_check::shift(picoseconds now, bool input) {
  if (word_bits_ == 0) word_began_ = now;
  const std::optional<bool> sent = bus_.shift(adjusted_time(now), input);
  if (!sent) return sent;
  const std::uint32_t line = pin::serial_output_of(spec_.format);
  note_gaps(line);
  collect((before_.high & line) != 0 ? 1 : 0, 1);
  return sent;
}

void read_check::note_gaps(std::uint32_t lines) {
  has_gaps_ = has_gaps_ || (before_.driven & ~before_.unknown & lines) != lines;
}

void read_check::collect(unsigned value, int bits) {
  const bool lowest_first =
      spec_.kind == bus_kind::serial && spec_.format == detail::serial_format::synchronised;
  if (word_bits_ == 0 || word_bits_ >= spec_.word_bits) word_ = word_bits_ = 0;
  word_ = lowest_first ? word_ | value << word_bits_ : word_ << bits | value;
  word_bits_ += bits;
  if (!model_word_) return;

  // In 8-bit mode four wires show only the upper half. With eight, 4-bit mode uses the upper four.
  if (const int width = pace().transfer_bits; bits > width) {
    word_ = word_ >> (bits - width) & 0x0F;
    word_bits_ = -1;
  }
  const int unseen = word_bits_ < 0 ? 0 : std::max(0, spec_.word_bits - word_bits_);
  const unsigned seen = word_bits_ < 0 ? 0x0F : ~0U << unseen;
  word_bits_ = 0;
  const access model = *std::exchange(model_word_, std::nullopt);
  status_missed_ = has_gaps_ && !model.rs && pace().busy_flag != 0;
  if (!std::exchange(has_gaps_, false) && !model.lost)
    compare(model, word_ << unseen, model.defined_bits & seen);
}

void read_check::compare(const access& model, unsigned captured, unsigned known) {
  const unsigned flag = model.rs ? 0 : pace().busy_flag;
  const range<picoseconds> ends = pace().any_part_free_at;
  const bool busy = (captured & flag) != 0;
  // A part anywhere in the oscillator's range may give either flag, and then either address.
  const bool may_be_busy = word_began_ - sample_period_ < ends.max;
  const bool may_be_free = latest_ + sample_period_ >= ends.min;
  if (flag != 0 && word_began_ - sample_period_ < pace().every_part_settled_at) known &= flag;
  if (busy ? may_be_busy : may_be_free) known &= ~flag;
  if (flag != 0 && !busy && may_be_free && pace().free_at > latest_) {
    detail::assume_free(lcd_, chip_, latest_);
  }
  if (((captured ^ model.word) & known) == 0) return;
  detail::reporter{lcd_.log()}.report(
      rules::read_mismatch, model.rs ? "RS=1" : "RS=0", word_began_, [&] {
        return detail::finding{
            fmt::format("{} {:02X}, and the model {:02X} ({})",
                        simulated_ ? "the simulation's bus gave" : "the captured chip gave",
                        captured, model.word, model.meaning),
            fmt::format("any part would give the same in the bits {:02X}", known),
            {},
            simulated_
                ? "Check what drives the data lines in the testbench. Reads that are left at z "
                  "are not compared."
                : ""};
      });
}

}  // namespace lcdvp::platform
