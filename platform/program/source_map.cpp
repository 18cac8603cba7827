#include "platform/program/source_map.hpp"

#include <dwarf.h>
#include <fmt/core.h>

#include <algorithm>
#include <boost/core/demangle.hpp>
#include <optional>

#include "platform/input/text.hpp"
#include "platform/results/source_files.hpp"

namespace lcdvp::platform {
namespace {

constexpr int deepest_nesting = 64;

// The readable form of "_ZN3lcd4sendEh.constprop.2" is "lcd::send".
std::string readable(std::string name) {
  name.erase(std::min(name.find('.', 1), name.size()));
  if (name.compare(0, 2, "_Z") != 0) return name;
  name = boost::core::demangle(name.c_str());
  int open = 0;
  for (auto at = name.rfind(')'); at < name.size(); --at) {
    open += static_cast<int>(name[at] == ')') - static_cast<int>(name[at] == '(');
    if (open == 0) return name.substr(0, at);
  }
  return name;
}

std::string file_and_line(const char* path, Dwarf_Word line) {
  if (path == nullptr || line == 0) return {};
  const std::string_view whole = path;
  return fmt::format("{}:{}", whole.substr(whole.find_last_of("/\\") + 1), line);
}

std::string name_of(Dwarf_Die& function) {
  for (const int kind : {DW_AT_linkage_name, DW_AT_MIPS_linkage_name, DW_AT_name}) {
    Dwarf_Attribute attribute;
    const char* name = dwarf_formstring(dwarf_attr_integrate(&function, kind, &attribute));
    if (name != nullptr) return readable(name);
  }
  return {};
}

std::string line_at(Dwarf_Die& unit, std::uint32_t address) {
  Dwarf_Line* row = dwarf_getsrc_die(&unit, address);
  int line = 0;
  if (row == nullptr || dwarf_lineno(row, &line) != 0) return {};
  return file_and_line(dwarf_linesrc(row, nullptr, nullptr), line);
}

std::string call_site(Dwarf_Die& unit, Dwarf_Die& inlined) {
  Dwarf_Attribute attribute;
  Dwarf_Word file = 0;
  Dwarf_Word line = 0;
  Dwarf_Files* files = nullptr;
  if (dwarf_formudata(dwarf_attr(&inlined, DW_AT_call_file, &attribute), &file) != 0 ||
      dwarf_formudata(dwarf_attr(&inlined, DW_AT_call_line, &attribute), &line) != 0 ||
      dwarf_getsrcfiles(&unit, &files, nullptr) != 0) {
    return {};
  }
  return file_and_line(dwarf_filesrc(files, file, nullptr, nullptr), line);
}

std::optional<Dwarf_Die> child_holding(Dwarf_Die parent, std::uint32_t address) {
  Dwarf_Die child;
  for (int end = dwarf_child(&parent, &child); end == 0; end = dwarf_siblingof(&child, &child)) {
    if (dwarf_haspc(&child, address) == 1) return child;
  }
  return std::nullopt;
}

// The chain is a function, and then each that is inlined into the one before at `address`.
std::vector<Dwarf_Die> inline_chain(Dwarf_Die scope, std::uint32_t address) {
  std::vector<Dwarf_Die> chain{scope};
  for (int depth = 0; depth < deepest_nesting; ++depth) {
    const auto inner = child_holding(scope, address);
    if (!inner) break;
    scope = *inner;
    if (dwarf_tag(&scope) == DW_TAG_inlined_subroutine) chain.push_back(scope);
  }
  return chain;
}

/// Recognises Arduino's Wire library by its files, or else by its functions.
bool is_in_wire(std::string_view line, std::string_view function) {
  if (line.empty()) return skip(function, "twi_") || skip(function, "TwoWire::");
  return skip(line, "twi.c:") || skip(line, "Wire.cpp:") || skip(line, "Wire.h:");
}

}  // namespace

source_map::source_map(const elf_file& file)
    : dwarf_{dwarf_begin_elf(file.handle(), DWARF_C_READ, nullptr), dwarf_end} {
  for (const auto& section : file.sections()) {
    if (section.header.sh_type == SHT_SYMTAB) read_symbols(file, section);
  }
  Dwarf_Die unit;
  for (Dwarf_CU* each = nullptr; dwarf_ && dwarf_get_units(dwarf_.get(), each, &each, nullptr,
                                                           nullptr, &unit, nullptr) == 0;) {
    if (unit.addr == nullptr) continue;
    read_functions(unit, unit, 0);
    read_paths(unit);
  }
}

void source_map::read_paths(Dwarf_Die unit) {
  Dwarf_Attribute attribute;
  const char* const folder = dwarf_formstring(dwarf_attr(&unit, DW_AT_comp_dir, &attribute));
  Dwarf_Files* files = nullptr;
  std::size_t count = 0;
  if (dwarf_getsrcfiles(&unit, &files, &count) != 0) return;
  for (std::size_t index = 0; index < count; ++index) {
    const char* const name = dwarf_filesrc(files, index, nullptr, nullptr);
    if (name == nullptr) continue;
    const std::string whole = name;
    const std::filesystem::path path =
        std::filesystem::path{folder != nullptr ? folder : ""} / whole;
    all_paths_.insert(path);
    // Of two files with one name, a report cannot tell which is meant.
    const auto [known, added] =
        paths_.try_emplace(whole.substr(whole.find_last_of("/\\") + 1), path);
    if (!added && known->second.lexically_normal() != path.lexically_normal())
      known->second.clear();
  }
}

void source_map::read_symbols(const elf_file& file, const elf_file::section& table) {
  Elf_Data* data = elf_getdata(table.handle, nullptr);
  GElf_Sym entry;
  std::vector<symbol> weak;
  for (int index = 0; gelf_getsym(data, index, &entry) != nullptr; ++index) {
    const char* name = elf_strptr(file.handle(), table.header.sh_link, entry.st_name);
    const int type = GELF_ST_TYPE(entry.st_info);
    if (name == nullptr || entry.st_size == 0 || (type != STT_FUNC && type != STT_NOTYPE)) continue;
    // Bit 0 marks a Thumb function, and no CPU here has code at an odd address.
    const bool is_weak = GELF_ST_BIND(entry.st_info) == STB_WEAK;
    (is_weak ? weak : symbols_).push_back({{entry.st_value & ~1ULL, entry.st_size}, name});
  }
  // Of Default_Handler and its many weak aliases, the former is the name to give.
  symbols_.insert(symbols_.end(), weak.begin(), weak.end());
}

void source_map::read_functions(Dwarf_Die unit, Dwarf_Die parent, int depth) {
  Dwarf_Die child;
  for (int end = dwarf_child(&parent, &child); end == 0; end = dwarf_siblingof(&child, &child)) {
    Dwarf_Addr base = 0;
    Dwarf_Addr start = 0;
    Dwarf_Addr stop = 0;
    // The linker leaves the functions that it dropped at address 0, over the ones that it kept.
    if (dwarf_tag(&child) == DW_TAG_subprogram &&
        dwarf_ranges(&child, 0, &base, &start, &stop) > 0 && start != 0) {
      functions_.push_back({unit, child});
    }
    if (depth < deepest_nesting) read_functions(unit, child, depth + 1);
  }
}

source_map::extent source_map::function_around(std::uint32_t address) const {
  for (const auto& each : symbols_) {
    if (each.code.holds(address)) return each.code;
  }
  return {};
}

bool source_map::starts_line(std::uint32_t address) const {
  for (auto [unit, entry] : functions_) {
    if (dwarf_haspc(&entry, address) != 1) continue;
    Dwarf_Line* const row = dwarf_getsrc_die(&unit, address);
    Dwarf_Addr start = 0;
    return row != nullptr && dwarf_lineaddr(row, &start) == 0 && start == address;
  }
  return false;
}

source_map::frame source_map::symbol_at(std::uint32_t address) const {
  for (const auto& [code, name] : symbols_) {
    if (!code.holds(address)) continue;
    const std::string function = readable(name);
    return {{}, function, fmt::format("{}+0x{:x}", function, address - code.start)};
  }
  return {{}, {}, fmt::format("0x{:04x}", address)};
}

std::vector<source_map::frame> source_map::frames_at(std::uint32_t address) const {
  const frame plain = symbol_at(address);
  for (auto [unit, entry] : functions_) {
    if (dwarf_haspc(&entry, address) != 1) continue;
    auto chain = inline_chain(entry, address);
    std::vector<frame> frames;
    std::string line = line_at(unit, address);
    for (; chain.size() > 1; chain.pop_back()) {
      frames.push_back({line, name_of(chain.back()), plain.address});
      line = call_site(unit, chain.back());
    }
    // The symbol has a C++ function's class even where the DWARF has lost it.
    frames.push_back(
        {line, plain.function.empty() ? name_of(entry) : plain.function, plain.address});
    return frames;
  }
  return {plain};
}

origin source_map::describe(const std::vector<std::uint32_t>& call_stack, bool skip_wire) const {
  std::vector<source_frame> frames;
  for (const std::uint32_t address : call_stack) {
    for (const auto& [line, function, place] : frames_at(address)) {
      if (frames.empty() && skip_wire && is_in_wire(line, function)) continue;
      frames.push_back({line.empty() ? place : line, function});
    }
    // The start-up code that calls main is not the user's.
    if (symbol_at(address).function == "main") break;
  }
  return skip_wire && frames.empty() ? describe(call_stack) : origin_of(std::move(frames));
}

std::string source_map::hint(bool avr) const {
  if (!functions_.empty()) return {};
  const bool stripped = symbols_.empty();
  return fmt::format(
      "the firmware {}; for source lines, compile and link with {}{}",
      stripped ? "is stripped, so places are addresses" : "has no DWARF, so places are functions",
      avr ? "-gdwarf-2" : "-g",
      stripped ? ", and do not strip"
      : avr    ? " (Debian's avr-gcc -g writes STABS)"
               : "");
}

}  // namespace lcdvp::platform
