#include "platform/hosts/capture/channel_finder.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "platform/hosts/capture/channel_names.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

using candidates = std::map<std::string, std::vector<std::size_t>>;

bool makes_a_bus(const pin_assignments& pins) try {
  bus_wired_by(pins);
  return true;
} catch (const input_error&) {
  return false;
}

std::string text_of(const pin_assignments& pins) {
  std::vector<std::string> order = lcd_pin_names();
  order.emplace_back("latch");
  wiring partial;
  for (const std::string& name : order) {
    if (pins.count(name) != 0) partial.wires.push_back({name, pins.at(name)});
  }
  return partial.text();
}

class channel_finder {
 public:
  explicit channel_finder(const capture& file) : file_{file}, channels_{file.channels} {}

  /// sigrok calls its channels D0, D1, ... and A0, ... until they are renamed.
  bool has_default_name(std::size_t index) const {
    return channels_[index].name == fmt::format("D{}", index) || channels_[index].name == "A0";
  }

  /// Picks the outermost of the likeliest channels. Throws if another wire is as good.
  std::size_t best_of(std::vector<std::size_t> found, const std::string& what) const {
    const auto unlikely = [&](std::size_t index) {
      return channels_[index].analogue || has_default_name(index);
    };
    if (!std::all_of(found.begin(), found.end(), unlikely))
      found.erase(std::remove_if(found.begin(), found.end(), unlikely), found.end());
    const auto depth = [&](std::size_t index) { return depth_of(channels_[index]); };
    const std::size_t best = *std::min_element(found.begin(), found.end(),
                                               [&](auto a, auto b) { return depth(a) < depth(b); });
    for (const std::size_t other : found) {
      const bool alias =
          !channels_[best].source.empty() && channels_[other].source == channels_[best].source;
      if (other == best || alias || depth(other) > depth(best)) continue;
      throw input_error{fmt::format("{} could be {} or {}", what,
                                    in_quotes(full_name(channels_[best])),
                                    in_quotes(full_name(channels_[other])))};
    }
    return best;
  }

  /// Finds a channel by its name, with as much of its scope as is given.
  std::size_t named(const std::string& name) const {
    std::vector<std::size_t> found;
    for (const auto matches : {has_name, has_bare_name}) {
      for (std::size_t index = 0; index < channels_.size(); ++index) {
        if (matches(channels_[index], name)) found.push_back(index);
      }
      if (!found.empty()) break;
    }
    if (found.empty()) throw input_error{"there is no channel " + in_quotes(name)};
    return best_of(found, in_quotes(name));
  }

  void add_usual(pin_assignments& pins) const {
    std::set<std::size_t> taken;
    for (const auto& assignment : pins) taken.insert(named(assignment.second));
    candidates plain, prefixed;
    for (std::size_t index = 0; index < channels_.size(); ++index) {
      const auto guessed = usual_pin_of(channels_[index]);
      if (!guessed || taken.count(index) != 0) continue;
      // Inside a design, a plain reset is the design's own and not the LCD's.
      if (guessed->pin == "reset" && file_.inside_design && !guessed->prefixed) continue;
      (guessed->prefixed ? prefixed : plain)[guessed->pin].push_back(index);
    }
    if (prefixed.count("reset") != 0) plain["reset"] = prefixed["reset"];
    const pin_assignments given = pins;
    add_among(prefixed.size() >= 2 ? prefixed : plain, pins);
    if (makes_a_bus(pins) || prefixed.empty()) return;
    // Only some of the LCD's channels have its name in front.
    const bool has_data = prefixed.lower_bound("d") != prefixed.lower_bound("e");
    if (has_data) plain.erase(plain.lower_bound("d"), plain.lower_bound("e"));
    prefixed.merge(plain);
    add_among(prefixed, pins = given);
  }

  void add_link_pin(const std::string& pin, pin_assignments& pins) const {
    if (pins.count(pin) != 0) return;
    std::vector<std::size_t> found;
    // A chip select is the latch only if nothing is called so.
    for (const std::string& name : {pin, pin == "latch" ? "cs" : pin}) {
      for (std::size_t index = 0; index < channels_.size(); ++index) {
        if (usual_link_pin_of(channels_[index]) == name) found.push_back(index);
      }
      if (!found.empty()) break;
    }
    if (found.empty()) throw input_error{pin + " is missing"};
    pins[pin] = full_name(channels_[best_of(found, pin)]);
  }

  void add_among(const candidates& found, pin_assignments& pins) const {
    // Other buses of the same board may be in the capture too.
    const auto has = [&](const char* pin) { return pins.count(pin) + found.count(pin) != 0; };
    const bool serial = pins.count("scl") != 0 || !(has("rs") && (has("e") || has("wr")));
    const bool i80 = pins.count("wr") != 0 || !has("e");
    const std::set<std::string> controls =
        serial && has("scl") ? std::set<std::string>{"scl", "sda", "sod"}
        : i80 && has("wr")   ? std::set<std::string>{"rs", "wr", "rd"}
                             : std::set<std::string>{"rs", "e", "e2", "rw"};
    const bool wants_data = controls.count("rs") != 0 &&
                            (pins.empty() || pins.lower_bound("d") == pins.lower_bound("e"));
    const auto add = [&](const std::string& pin) {
      if (pins.count(pin) == 0) pins[pin] = full_name(channels_[best_of(found.at(pin), pin)]);
    };
    // The controls come first, so that a refusal over the data lines can still name them.
    for (const auto& [pin, indices] : found) {
      if (pin == "cs" || pin == "reset" || controls.count(pin) != 0) add(pin);
    }
    if (!wants_data) return;
    for (const auto& [pin, indices] : found) {
      if (pin[0] == 'd') add(pin);
    }
    drop_spare_channels(pins);
  }

  /// `pins` are those that have been found so far. Without `needed`, they suggest the bus.
  input_error refusal(const input_error& cause, const pin_assignments& pins,
                      std::vector<std::string> needed = {}) const {
    constexpr std::size_t most_listed = 48;
    std::vector<std::string> names;
    for (const channel& wire : channels_) {
      if (names.size() < most_listed) names.push_back(printable(full_name(wire)));
    }
    pin_assignments example;
    std::vector<std::string> spare = names;
    for (const auto& [pin, name] : pins) {
      const auto listed = std::find(spare.begin(), spare.end(), name);
      if (pin[0] == 'd' || listed == spare.end()) continue;
      example[pin] = name;
      spare.erase(listed);
    }
    if (needed.empty() && example.count("scl") != 0) needed = {"sda"};
    if (needed.empty())
      needed = {"rs", example.count("wr") != 0 ? "wr" : "e", "d4", "d5", "d6", "d7"};
    auto name = spare.begin();
    for (const std::string& pin : needed) {
      if (example.count(pin) == 0) example[pin] = name != spare.end() ? *name++ : "...";
    }
    // The list starts at the first channel that has a name.
    names.erase(names.begin(), std::find_if(names.begin(), names.end(),
                                            [](const auto& each) { return !each.empty(); }));
    return input_error{
        fmt::format("cannot tell which channel is which pin: {}\nThe channels are: {}{}\nSay which "
                    "is which, as "
                    "in: --pins '{}'",
                    cause.what(), fmt::join(names, ", "),
                    channels_.size() > most_listed ? ", ..." : "", text_of(example))};
  }

 private:
  /// Leaves out channels that were never renamed, if they spoil a bus that the others make.
  void drop_spare_channels(pin_assignments& pins) const {
    for (const int first_spare : {8, 0}) {
      if (makes_a_bus(pins)) return;
      pin_assignments fewer = pins;
      for (int number = first_spare; number < 16; ++number) {
        const auto found = fewer.find(fmt::format("d{}", number));
        if (found != fewer.end() && has_default_name(named(found->second))) fewer.erase(found);
      }
      if (makes_a_bus(fewer)) pins = fewer;
    }
  }

  const capture& file_;
  const std::vector<channel>& channels_;
};

}  // namespace

wiring find_wiring(const capture& file, const pin_assignments& given) {
  const channel_finder find{file};
  pin_assignments pins = given;
  try {
    if (!makes_a_bus(pins)) find.add_usual(pins);
    wiring wired = bus_wired_by(pins);
    for (wire& each : wired.wires) each.channel = find.named(each.end);
    return wired;
  } catch (const input_error& error) {
    throw find.refusal(error, pins);
  }
}

std::vector<std::string> link_pin_names(const link_wiring& backpack) {
  if (backpack.kind != link_kind::hc595) return {"scl", "sda"};
  return {"scl", "sda", "latch"};
}

wiring find_link_wiring(const capture& file, const pin_assignments& given,
                        const link_wiring& backpack) {
  const channel_finder find{file};
  pin_assignments pins = given;
  try {
    std::vector<std::pair<std::string, std::string>> ends;
    for (const std::string& name : link_pin_names(backpack)) {
      find.add_link_pin(name, pins);
      ends.emplace_back(name, pins[name]);
    }
    wiring wired = wired_to_backpack(backpack, ends);
    for (wire& each : wired.wires) each.channel = find.named(each.end);
    return wired;
  } catch (const input_error& error) {
    throw find.refusal(error, pins, link_pin_names(backpack));
  }
}

}  // namespace lcdvp::platform
