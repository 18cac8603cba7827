#pragma once

#include <elfutils/libdw.h>

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include <lcdvp/violation.hpp>

#include "platform/program/elf_file.hpp"

namespace lcdvp::platform {

class source_map {
 public:
  struct extent {
    std::uint64_t start = 0;
    std::uint64_t size = 0;

    bool holds(std::uint64_t address) const { return address >= start && address - start < size; }
  };

  source_map() = default;
  /// The file must outlive the map.
  explicit source_map(const elf_file& file);

  /// `call_stack` is innermost first. Without lines a place is "function+0x1a", or an address.
  /// With `skip_wire`, the origin is the code that called Arduino's Wire library, if any did.
  origin describe(const std::vector<std::uint32_t>& call_stack, bool skip_wire = false) const;
  bool starts_line(std::uint32_t address) const;
  std::size_t inlined_at(std::uint32_t address) const { return frames_at(address).size() - 1; }
  /// Empty if no symbol covers the address.
  extent function_around(std::uint32_t address) const;
  /// Null if the file does not describe its stack frames.
  Dwarf_CFI* call_frames() const { return dwarf_getcfi(dwarf_.get()); }
  const std::map<std::string, std::filesystem::path>& paths() const { return paths_; }
  /// Those that share a name too.
  const std::set<std::filesystem::path>& all_paths() const { return all_paths_; }
  /// How to get source lines; empty if the file has them.
  std::string hint(bool avr) const;

 private:
  struct symbol {
    extent code;
    std::string name;
  };
  struct described_function {
    Dwarf_Die unit;
    Dwarf_Die entry;
  };
  struct frame {
    std::string line;  ///< Like "main.c:42", or empty if it is unknown.
    std::string function;
    std::string address;
  };

  void read_symbols(const elf_file& file, const elf_file::section& table);
  void read_paths(Dwarf_Die unit);
  void read_functions(Dwarf_Die unit, Dwarf_Die parent, int depth);
  /// The functions that are inlined at `address`, and then the one that holds it.
  std::vector<frame> frames_at(std::uint32_t address) const;
  frame symbol_at(std::uint32_t address) const;

  std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf_{nullptr, dwarf_end};
  std::map<std::string, std::filesystem::path> paths_;
  std::set<std::filesystem::path> all_paths_;
  std::vector<symbol> symbols_;
  std::vector<described_function> functions_;
};

}  // namespace lcdvp::platform
