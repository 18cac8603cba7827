// The few AVR instructions that the plug-in tells apart, by their first word.
#pragma once

#include <cstdint>

namespace lcdvp::platform::simavr::opcodes {

inline constexpr std::uint16_t nop = 0x0000, jump_to_next = 0xC000;

constexpr bool is_call(std::uint16_t word) {
  // The compiler makes room on the stack with this call.
  constexpr std::uint16_t call_next = 0xD000;
  const bool rcall = (word & 0xF000) == 0xD000 && word != call_next;
  const bool call = (word & 0xFE0E) == 0x940E;
  const bool icall_or_eicall = (word & 0xFFEF) == 0x9509;
  return rcall || call || icall_or_eicall;
}
constexpr bool is_in(std::uint16_t word) { return (word & 0xF800) == 0xB000; }
constexpr bool is_out(std::uint16_t word) { return (word & 0xF800) == 0xB800; }
constexpr bool is_cbi(std::uint16_t word) { return (word & 0xFF00) == 0x9800; }
constexpr bool is_sbi(std::uint16_t word) { return (word & 0xFF00) == 0x9A00; }
constexpr bool is_sbic_or_sbis(std::uint16_t word) { return (word & 0xFD00) == 0x9900; }

constexpr bool is_skip(std::uint16_t word) {
  const bool cpse = (word & 0xFC00) == 0x1000, sbrc_or_sbrs = (word & 0xFC00) == 0xFC00;
  return cpse || sbrc_or_sbrs || is_sbic_or_sbis(word);
}
/// simavr 1.6 takes an ADIW or SBIW whose constant ends in 12 to 15 for a JMP or CALL.
constexpr bool is_taken_for_two_words(std::uint16_t word) { return (word & 0xFE0C) == 0x960C; }

constexpr bool is_ldi_r29(std::uint16_t word) { return (word & 0xF0F0) == 0xE0D0; }

/// Returns the bits of register `loaded` that an instruction tests, if it is a test.
constexpr unsigned tested_bits(std::uint16_t word, unsigned loaded, const std::uint8_t* registers) {
  const unsigned first = word >> 4 & 31, second = (word >> 5 & 16) | (word & 15);
  const bool sbrc_sbrs_or_bst = (word & 0xFC08) == 0xFC00 || (word & 0xFE08) == 0xFA00;
  if (sbrc_sbrs_or_bst && first == loaded) return 1U << (word & 7);
  const bool andi = (word & 0xF000) == 0x7000;
  if (andi && (first | 16) == loaded) return (word >> 4 & 0xF0) | (word & 15);
  if ((word & 0xFC00) != 0x2000 || first == second) return 0;
  return first == loaded ? registers[second] : second == loaded ? registers[first] : 0;
}
constexpr bool is_lds(std::uint16_t word) { return (word & 0xFE0F) == 0x9000; }

constexpr bool is_brne(std::uint16_t word) { return (word & 0xFC07) == 0xF401; }
/// The offset is in bytes, from the instruction after the branch.
constexpr int branch_offset(std::uint16_t word) { return (word >> 2 & 0x7E) - (word >> 2 & 0x80); }
constexpr bool is_dec(std::uint16_t word) { return (word & 0xFE0F) == 0x940A; }
constexpr bool is_sbiw_1(std::uint16_t word) { return (word & 0xFFCF) == 0x9701; }
constexpr bool is_subi_1(std::uint16_t word) { return (word & 0xFF0F) == 0x5001; }
constexpr bool is_sbci_0(std::uint16_t word) { return (word & 0xFF0F) == 0x4000; }
constexpr bool may_be_in_delay_loop(std::uint16_t word) {
  return is_sbiw_1(word) || is_subi_1(word) || is_sbci_0(word) || is_dec(word) || word == nop ||
         word == jump_to_next;
}

/// A push, and a write to SREG, do not count: they write the same again from the same state.
constexpr bool changes_memory(std::uint16_t word) {
  const bool store = (word & 0xFE00) == 0x9200 && (word & 0xF) != 0xF;
  const bool store_with_offset = (word & 0xD200) == 0x8200;
  const bool to_sreg = (word & 0xFE0F) == 0xBE0F;
  const bool spm = word == 0x95E8;
  return store || store_with_offset || (is_out(word) && !to_sreg) || is_sbi(word) || is_cbi(word) ||
         spm;
}

}  // namespace lcdvp::platform::simavr::opcodes
