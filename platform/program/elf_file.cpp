#include "platform/program/elf_file.hpp"

#include <fmt/core.h>

#include <string_view>

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {

elf_file::elf_file(std::string name, std::string bytes)
    : name_{std::move(name)}, bytes_{std::move(bytes)} {
  if (bytes_.compare(0, SELFMAG, ELFMAG) != 0) refuse("not an ELF file");
  require_bytes(0, sizeof(Elf32_Ehdr));
  elf_version(EV_CURRENT);
  elf_.reset(elf_memory(bytes_.data(), bytes_.size()));
  if (!elf_ || gelf_getehdr(handle(), &header_) == nullptr) refuse("its ELF header is damaged");
  require_bytes(header_.e_phoff, std::uint64_t{header_.e_phnum} * header_.e_phentsize);
  require_bytes(header_.e_shoff, std::uint64_t{header_.e_shnum} * header_.e_shentsize);
}

void elf_file::refuse(const std::string& cause) const { throw input_error(name_ + ": " + cause); }

void elf_file::require_bytes(std::uint64_t offset, std::uint64_t size) const {
  if (offset > bytes_.size() || size > bytes_.size() - offset) {
    refuse(fmt::format("the ELF file is truncated, at {} bytes; build or copy it again",
                       bytes_.size()));
  }
}

void elf_file::require_known_machine() const {
  const bool known = machine() == EM_AVR || machine() == EM_RISCV || machine() == EM_ARM;
  if (known && header_.e_ident[EI_CLASS] == ELFCLASS32 && header_.e_ident[EI_DATA] == ELFDATA2LSB)
    return;
  refuse(fmt::format("built for {}{}; lcdvp runs firmware for AVR, RV32 and Cortex-M",
                     known ? "64-bit or big-endian " : "", machine_name()));
}

std::string elf_file::machine_name() const {
  constexpr std::pair<int, const char*> names[] = {
      {EM_AVR, "AVR"},       {EM_386, "x86"},         {EM_X86_64, "x86-64"},
      {EM_ARM, "Arm"},       {EM_AARCH64, "AArch64"}, {EM_RISCV, "RISC-V"},
      {EM_MSP430, "MSP430"}, {EM_XTENSA, "Xtensa"},   {EM_MIPS, "MIPS"}};
  for (const auto& [number, name] : names) {
    if (number == machine()) return name;
  }
  return fmt::format("machine type {}", machine());
}

std::vector<elf_file::section> elf_file::sections() const {
  std::vector<section> all;
  for (Elf_Scn* each = nullptr; (each = elf_nextscn(handle(), each)) != nullptr;) {
    GElf_Shdr header;
    if (gelf_getshdr(each, &header) == nullptr) continue;
    const char* name = elf_strptr(handle(), header_.e_shstrndx, header.sh_name);
    all.push_back({each, header, name != nullptr ? name : ""});
  }
  return all;
}

std::vector<memory_segment> elf_file::image() const {
  if (header_.e_type != ET_EXEC) {
    refuse(header_.e_type == ET_REL ? "an object file, not an executable; link it first"
                                    : "not an executable");
  }
  std::vector<memory_segment> segments;
  std::uint64_t total = 0;
  for (int index = 0; index < header_.e_phnum; ++index) {
    GElf_Phdr part;
    if (gelf_getphdr(handle(), index, &part) == nullptr) refuse("its program headers are damaged");
    if (part.p_type != PT_LOAD || part.p_filesz == 0) continue;
    require_bytes(part.p_offset, part.p_filesz);
    total += part.p_filesz;
    if (total > size_limit || part.p_paddr > UINT32_MAX) refuse("its program headers are damaged");
    const char* first = bytes_.data() + part.p_offset;
    segments.push_back({static_cast<std::uint32_t>(part.p_paddr), {first, first + part.p_filesz}});
  }
  if (segments.empty()) refuse("it holds no code to load");
  return segments;
}

std::string elf_file::avr_device() const {
  // The note's header and owner, six sizes and a table of one offset come before the strings.
  constexpr std::size_t name_offset = 16 + 24 + 8 + 1;
  for (const auto& each : sections()) {
    if (each.name != ".note.gnu.avr.deviceinfo") continue;
    require_bytes(each.header.sh_offset, each.header.sh_size);
    const auto note = std::string_view{bytes_}.substr(each.header.sh_offset, each.header.sh_size);
    if (note.size() <= name_offset) continue;
    const auto name = note.substr(name_offset, 32);
    return std::string{
        name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789"))};
  }
  return {};
}

}  // namespace lcdvp::platform
