#include "platform/machines/avr/plugin/io_space.hpp"

#include "platform/machines/avr/plugin/opcodes.hpp"

namespace lcdvp::platform::simavr {

io_space::io_space(core& avr) : avr_{avr}, data_{avr->data} {
  for (io_address address = first; address < end; ++address) {
    const auto handlers = avr->io[AVR_DATA_TO_IO(address)];
    if (handlers.r.c != nullptr) {
      hook_reads(address).simavr_read = handlers.r.c;
      slots_[address].simavr_reader = handlers.r.param;
    }
    if (handlers.w.c != nullptr) {
      hook_writes(address).simavr_write = handlers.w.c;
      slots_[address].simavr_writer = handlers.w.param;
    }
  }
}

void io_space::take_over(io_address address) {
  if (address == 0) return;
  slot& own = slots_[address];
  own.simavr_read = nullptr;
  own.simavr_write = nullptr;
  auto& handlers = avr_->io[AVR_DATA_TO_IO(address)];
  if (!own.reader && own.updates.empty()) handlers.r = {};
}

void io_space::make_read_only(io_field bits) { hook_writes(bits.address).read_only |= bits.mask(); }
void io_space::make_flag(io_field bits) { hook_writes(bits.address).flags |= bits.mask(); }
void io_space::make_strobe(io_field bits) { hook_writes(bits.address).strobes |= bits.mask(); }

void io_space::before_access(io_address address, std::function<void(std::uint64_t)> update) {
  hook_reads(address);
  hook_writes(address).updates.push_back(std::move(update));
}

void io_space::after_write(io_address address, std::function<void(const io_write&)> listener) {
  hook_writes(address).listeners.push_back(std::move(listener));
}

void io_space::on_read(io_address address, std::function<std::uint8_t(std::uint64_t)> reader) {
  hook_reads(address).reader = std::move(reader);
}

io_space::slot& io_space::hook_reads(io_address address) {
  if (address != 0) {
    avr_->io[AVR_DATA_TO_IO(address)].r = {this, [](avr_t*, avr_io_addr_t at, void* self) {
                                             return static_cast<io_space*>(self)->read(at);
                                           }};
  }
  return slots_[address];
}

io_space::slot& io_space::hook_writes(io_address address) {
  if (address != 0) {
    avr_->io[AVR_DATA_TO_IO(address)].w = {
        this, [](avr_t*, avr_io_addr_t at, std::uint8_t value, void* self) {
          static_cast<io_space*>(self)->write_by_instruction(at, value);
        }};
  }
  return slots_[address];
}

std::uint64_t io_space::count_reads() {
  for (io_address address = first; address < end; ++address) {
    auto& reads = avr_->io[AVR_DATA_TO_IO(address)].r;
    const bool is_own = address >= R_SPL && address <= R_SREG;
    if (reads.c != nullptr || is_own || address >= avr_.ram_start()) continue;
    reads = {this, [](avr_t* avr, avr_io_addr_t at, void* self) {
               ++static_cast<io_space*>(self)->reads_;
               return avr->data[at];
             }};
  }
  return reads_;
}

std::uint8_t io_space::peek(io_address address) {
  for (const auto& update : slots_[address].updates) update(avr_->cycle);
  return data_[address];
}

// simavr's count stands at an instruction's start, but a load reads in its second cycle.
std::uint8_t io_space::read(io_address address) {
  const slot& own = slots_[address];
  const std::uint16_t opcode = avr_.opcode();
  const bool at_once = opcodes::is_in(opcode) || opcodes::is_sbic_or_sbis(opcode);
  const std::uint64_t cycle = avr_->cycle + (at_once ? 0 : 1);
  ++unsteady_accesses;
  ++reads_;
  for (const auto& update : own.updates) update(cycle);
  if (own.reader) return own.reader(cycle);
  if (own.simavr_read != nullptr) return own.simavr_read(avr_.get(), address, own.simavr_reader);
  return data_[address];
}

// A write takes effect at the end of its instruction.
void io_space::write_by_instruction(io_address address, std::uint8_t value) {
  const std::uint16_t opcode = avr_.opcode();
  const bool one_bit = opcodes::is_sbi(opcode) || opcodes::is_cbi(opcode);
  write(address, value, one_bit && !avr_.is_first_generation() ? 1U << (opcode & 7) : 0xFF,
        avr_->cycle + (opcodes::is_out(opcode) ? 1 : 2));
}

// Only the flags and strobes among the `addressed` bits act.
void io_space::write(io_address address, std::uint8_t value, std::uint8_t addressed,
                     std::uint64_t cycle) {
  const slot& own = slots_[address];
  for (const auto& update : own.updates) update(cycle);
  const std::uint8_t before = data_[address];
  value &= addressed | ~(own.flags | own.strobes);
  if (own.simavr_write != nullptr) {
    own.simavr_write(avr_.get(), address, value, own.simavr_writer);
  } else {
    data_[address] = (value & ~(own.read_only | own.flags | own.strobes)) |
                     (before & own.read_only) | (before & own.flags & ~value);
  }
  for (const auto& listener : own.listeners) listener({before, value, cycle});
  ++unsteady_accesses;
  if (!own.affects_requests) return;
  changed = true;
  avr_.end_batch();
}

}  // namespace lcdvp::platform::simavr
