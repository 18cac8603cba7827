#pragma once

#include <unicorn/unicorn.h>

#include <cstdlib>

#include "platform/cpu/cpu.hpp"

namespace lcdvp::platform::unicorn {

/// Throws std::runtime_error unless Unicorn did what it was asked.
void require(uc_err result);

class engine {
 public:
  engine(uc_arch family, uc_mode mode, int model, const std::vector<memory_region>& regions);

  uc_engine* get() const { return handle_.get(); }

  std::uint32_t operator[](int which_register) const;
  void set(int which_register, std::uint32_t value);

  /// Null unless one memory holds all the bytes.
  std::uint8_t* bytes_at(std::uint32_t address, std::size_t count) const {
    for (const memory& each : memories_) {
      if (each.region.holds(address, count)) return each.bytes.get() + (address - each.region.base);
    }
    return nullptr;
  }
  /// Both read zero outside the memories.
  std::uint16_t half_at(std::uint32_t address) const {
    const std::uint8_t* bytes = bytes_at(address, 2);
    return bytes != nullptr ? bytes[0] | bytes[1] << 8 : 0;
  }
  std::uint32_t word_at(std::uint32_t address) const {
    return half_at(address) | std::uint32_t{half_at(address + 2)} << 16;
  }
  /// Returns whether the address is in a writable memory.
  bool store(std::uint32_t address, std::uint32_t word);
  /// Also writes to the ROM, and drops code that was translated from there.
  bool overwrite(std::uint32_t address, const std::vector<std::uint8_t>& bytes);

  /// Puts the registers back as they were when the engine was made.
  void reset_registers() { require(uc_context_restore(get(), first_registers_.get())); }

 private:
  struct memory {
    memory_region region;
    std::unique_ptr<std::uint8_t, void (*)(void*)> bytes;
  };

  std::vector<memory> memories_;
  std::unique_ptr<uc_engine, uc_err (*)(uc_engine*)> handle_{nullptr, uc_close};
  std::unique_ptr<uc_context, uc_err (*)(uc_context*)> first_registers_{nullptr, uc_context_free};
};

}  // namespace lcdvp::platform::unicorn
