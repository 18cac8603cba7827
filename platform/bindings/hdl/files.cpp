#include "platform/bindings/hdl/files.hpp"

#include <fmt/core.h>

#include <fstream>
#include <list>
#include <stdexcept>

#include "platform/outputs/output_file.hpp"

namespace lcdvp::hdl {

void check_destination(const std::string& name, file_kind kind) {
  const platform::output_file can_be_written{name};
  if (!can_be_written.replaces(name) || !std::filesystem::exists(name)) return;
  std::string start(kind.first_bytes.size(), '\0');
  const auto length =
      std::ifstream{name, std::ios::binary}.read(start.data(), start.size()).gcount();
  if (length == 0 || start == kind.first_bytes ||
      std::filesystem::canonical(name).extension() == kind.ending) {
    return;
  }
  throw std::runtime_error{
      fmt::format("'{}' is no {} file, so it is not replaced", name, kind.ending)};
}

void write_files(const std::vector<named_bytes>& files) {
  std::list<platform::output_file> written;
  for (const auto& [name, bytes, kind] : files) {
    check_destination(name, kind);
    written.emplace_back(name).append(bytes);
    written.back().close();
  }
  for (platform::output_file& each : written) each.commit();
}

}  // namespace lcdvp::hdl
