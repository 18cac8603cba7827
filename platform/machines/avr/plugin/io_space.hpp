// An AVR's I/O registers, and the units that listen to them. Several units may share a register.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "platform/machines/avr/plugin/core.hpp"

namespace lcdvp::platform::simavr {

/// A register's address is the one that it has in the data space.
using io_address = std::uint16_t;

/// Some neighbouring bits of a register. A field at address 0 does not exist, and reads as 0.
struct io_field {
  io_address address = 0;
  int shift = 0;
  int width = 1;

  explicit operator bool() const { return address != 0; }
  std::uint8_t mask() const { return address == 0 ? 0 : ((1U << width) - 1) << shift; }
  unsigned of(std::uint8_t byte) const { return (byte & mask()) >> shift; }
  friend bool operator==(io_field a, io_field b) {
    return a.address == b.address && a.shift == b.shift;
  }
};

struct io_write {
  std::uint8_t before;
  std::uint8_t value;  ///< As it was written, with the bits that are not stored.
  std::uint64_t cycle;
};

/// Each function that takes an address does nothing with address 0.
class io_space {
 public:
  /// simavr's own handlers go on serving each register until it is taken over.
  explicit io_space(core& avr);
  io_space(const io_space&) = delete;
  io_space& operator=(const io_space&) = delete;

  std::uint8_t& operator[](io_address address) const { return data_[address]; }
  unsigned operator[](io_field field) const { return field.of(data_[field.address]); }
  void set(io_field field, unsigned value) const {
    data_[field.address] =
        (data_[field.address] & ~field.mask()) | (value << field.shift & field.mask());
  }

  void take_over(io_address address);
  /// A write to this register leaves `changed` to its listeners.
  void make_quiet(io_address address) { slots_[address].affects_requests = false; }
  void make_read_only(io_field bits);
  /// Writing a one clears a flag.
  void make_flag(io_field bits);
  /// A strobe acts when it is written, and reads as zero.
  void make_strobe(io_field bits);

  /// `update` brings a register up to a cycle, before it is read or written.
  void before_access(io_address address, std::function<void(std::uint64_t)> update);
  void after_write(io_address address, std::function<void(const io_write&)> listener);
  void on_read(io_address address, std::function<std::uint8_t(std::uint64_t)> reader);

  /// Reads what a debugger should see, without the effects of a read.
  std::uint8_t peek(io_address address);
  /// Writes as an instruction would, but in no time.
  void poke(io_address address, std::uint8_t value) { write(address, value, 0xFF, avr_->cycle); }
  static bool holds(std::uint32_t address) { return address >= first && address < end; }

  /// The count takes in every read since the first call, but those of SP and SREG.
  std::uint64_t count_reads();

  /// Counts the accesses that may do something else when they are repeated.
  std::uint64_t unsteady_accesses = 0;
  /// Set whenever a register may have changed.
  bool changed = true;

 private:
  static constexpr io_address first = 32, end = 31 + MAX_IOs;

  struct slot {
    avr_io_read_t simavr_read = nullptr;
    void* simavr_reader = nullptr;
    avr_io_write_t simavr_write = nullptr;
    void* simavr_writer = nullptr;
    std::uint8_t read_only = 0, flags = 0, strobes = 0;
    bool affects_requests = true;
    std::vector<std::function<void(std::uint64_t)>> updates;
    std::vector<std::function<void(const io_write&)>> listeners;
    std::function<std::uint8_t(std::uint64_t)> reader;
  };

  slot& hook_reads(io_address address);
  slot& hook_writes(io_address address);
  std::uint8_t read(io_address address);
  void write_by_instruction(io_address address, std::uint8_t value);
  void write(io_address address, std::uint8_t value, std::uint8_t addressed, std::uint64_t cycle);

  core& avr_;
  std::uint8_t* data_;
  std::array<slot, end> slots_;
  std::uint64_t reads_ = 0;
};

}  // namespace lcdvp::platform::simavr
