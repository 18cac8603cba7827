#include "models/device/state_file.hpp"

#include <algorithm>
#include <boost/crc.hpp>
#include <boost/endian/conversion.hpp>
#include <stdexcept>

#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

constexpr std::string_view signature = "LCDVPSTA";
constexpr std::size_t length_bytes = 4;

void append_length(std::vector<std::uint8_t>& bytes, std::size_t length) {
  bytes.resize(bytes.size() + length_bytes);
  boost::endian::store_little_u32(&bytes[bytes.size() - length_bytes], length);
}

void append_text(std::vector<std::uint8_t>& bytes, const std::string& text) {
  append_length(bytes, text.size());
  bytes.insert(bytes.end(), text.begin(), text.end());
}

std::string take_text(const std::uint8_t*& next, const std::uint8_t* end) {
  const auto left = static_cast<std::size_t>(end - next);
  if (left < length_bytes || boost::endian::load_little_u32(next) > left - length_bytes) {
    refuse_damaged_state("a field runs past its end");
  }
  const std::uint8_t* const first = next + length_bytes;
  next = first + boost::endian::load_little_u32(next);
  return {first, next};
}

// Version 1 did not keep what these hints need, so they start afresh.
void add_history_of_text(state_fields& fields, const std::string& usage) {
  const auto content = fields.find(usage + "first content/present");
  if (content == fields.end()) return;
  fields[usage + "was legible"] = content->second;
  const auto cells = fields.find(usage + "text/in view");
  if (cells == fields.end()) return;
  const std::string text = usage + "text/";
  fields[text + "hearings left"] = std::string(cells->second.size(), 1);
  fields[text + "codes/seen"] = std::string(256, 0);
  fields[text + "rows/addresses set"] = std::string(128, 0);
  for (const char* name :
       {"codes/writes/count", "codes/mistakes/count", "rows/starts/count", "rows/address",
        "rows/length", "rows/in text", "patterns/next", "patterns/run", "patterns/last/present",
        "patterns/earlier/present", "patterns/used", "patterns/filler", "line fields/known",
        "line fields/set/0/at/present", "line fields/set/1/at/present"}) {
    fields[text + name] = number_field(0);
  }
}

// Version 1 ignored a strobe only while "narrowing", which is now so whenever the chip is busy.
void replace_narrowing(state_fields& fields, const std::string& chip) {
  if (fields.count(chip + "parallel/begun") != 0)
    fields[chip + "parallel/ignored/present"] = number_field(0);
  if (fields.erase(chip + "narrowing") == 0) return;
  fields[chip + "FF written"] = number_field(0);
  if (fields.count(chip + "at the head") != 0) fields[chip + "just halved"] = number_field(0);
}

// Version 1 had no link, no record of the bus, and no frames or line to change in its log. Each
// chip had a serial frame, though only the first one's was used.
void upgrade_from_version_1(state_fields& fields) {
  fields["board/link"] = "pins";
  fields["board/variant"] = "default";
  fields["record/events"] = "";
  fields["link/open"] = fields["link/reading"] = number_field(0);
  for (const std::string name : {"socket/selected", "socket/start_byte", "socket/held"}) {
    if (auto field = fields.extract("chip/0/" + name)) fields[name] = std::move(field.mapped());
  }
  erase_part(fields, "chip/1/socket");
  for (int entry = 0; fields.count(concat("log/entries/", entry, "/where")) != 0; ++entry) {
    for (const char* name : {"/frames/count", "/change at/present"})
      fields[concat("log/entries/", entry, name)] = number_field(0);
  }
  for (const std::string chip : {"chip/0/", "chip/1/"}) {
    add_history_of_text(fields, chip + "usage/");
    replace_narrowing(fields, chip);
  }
}

void add_parts_of_version_2(state_fields& fields, const state_fields& fresh) {
  constexpr std::string_view new_parts[] = {"wide beats/", "/answers/",     "/controls/",
                                            "/framing/",   "/power cycle/", "/power sequence/",
                                            "/VCC watch/", "/spare lines/"};
  for (const auto& field : fresh) {
    const auto holds_it = [&](std::string_view part) {
      return field.first.find(part) != std::string::npos;
    };
    if (std::any_of(std::begin(new_parts), std::end(new_parts), holds_it)) fields.insert(field);
  }
}

}  // namespace

std::vector<std::uint8_t> pack_state(const state_fields& fields) {
  std::vector<std::uint8_t> bytes{signature.begin(), signature.end()};
  append_length(bytes, state_version);
  for (const auto& [path, value] : fields) {
    append_text(bytes, path);
    append_text(bytes, value);
  }
  append_length(bytes, checksum(bytes.data(), bytes.size()));
  return bytes;
}

state_fields unpack_state(const std::vector<std::uint8_t>& bytes,
                          const std::function<state_fields()>& fresh) {
  if (bytes.size() < signature.size() ||
      !std::equal(signature.begin(), signature.end(), bytes.begin())) {
    throw std::invalid_argument{"these bytes are not a saved state of lcdvp"};
  }
  if (bytes.size() < signature.size() + 2 * length_bytes) refuse_damaged_state("it is cut short");
  const std::uint8_t* next = bytes.data() + signature.size();
  const std::uint8_t* const end = bytes.data() + bytes.size() - length_bytes;
  if (boost::endian::load_little_u32(end) != checksum(bytes.data(), end - bytes.data())) {
    refuse_damaged_state("its checksum is wrong, so it was changed or cut short");
  }
  const std::uint32_t version = boost::endian::load_little_u32(next);
  if (version < 1 || version > state_version) {
    throw std::invalid_argument{concat("the saved state has version ", version,
                                       ", but this lcdvp reads versions 1 to ", state_version)};
  }

  state_fields fields;
  for (next += length_bytes; next != end;) {
    const std::string path = take_text(next, end);
    if (!fields.emplace(path, take_text(next, end)).second) {
      refuse_damaged_state(concat("it has \"", shown_text(path), "\" twice"));
    }
  }
  if (version == 1) upgrade_from_version_1(fields);
  if (version == 1 && fresh) add_parts_of_version_2(fields, fresh());
  return fields;
}

void erase_part(state_fields& fields, const std::string& part) {
  constexpr char after_slash = '/' + 1;
  fields.erase(fields.lower_bound(part + '/'), fields.lower_bound(part + after_slash));
}

std::string number_field(std::int64_t number) {
  std::string value(sizeof number, '\0');
  boost::endian::store_little_s64(reinterpret_cast<unsigned char*>(value.data()), number);
  return value;
}

std::int64_t number_in(const std::string& value) {
  return boost::endian::load_little_s64(reinterpret_cast<const unsigned char*>(value.data()));
}

std::uint32_t checksum(const void* bytes, std::size_t size) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes, size);
  return crc.checksum();
}

void refuse_damaged_state(const std::string& cause) {
  throw std::invalid_argument{"the saved state is damaged: " + cause};
}

std::string shown_text(std::string text) {
  text.resize(std::min<std::size_t>(text.size(), 80));
  std::replace_if(
      text.begin(), text.end(), [](char each) { return each < ' ' || each > '~'; }, '?');
  return text;
}

}  // namespace lcdvp::detail
