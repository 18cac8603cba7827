#include "platform/input/glass_file.hpp"

#include <map>

#include <fmt/format.h>

#include "models/boards/symbols.hpp"
#include "models/panel/geometry.hpp"
#include "platform/input/board_file.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr int most_pins = 4096;

int read_com(const toml_node& value, const chip_info& chip) {
  const std::string& name = value.text();
  return static_cast<int>(
      value.locate_errors([&] { return choose("COM pin", name, chip.com_pins); }));
}

int read_seg(const toml_node& value, const chip_info& chip) {
  const std::string name = lower_case(value.text());
  std::string_view number = name;
  try {
    if (skip(number, "seg")) return static_cast<int>(parse_count(number, 1, chip.seg_pins)) - 1;
  } catch (const input_error&) {
    // The message below lists the pins.
  }
  value.fail(fmt::format("unknown SEG pin {}; choose from SEG1 to SEG{}", in_quotes(value.text()),
                         chip.seg_pins));
}

point read_point(const toml_node& value) {
  const auto& pair = value.items();
  if (pair.size() != 2) value.fail("expected a point, [x, y]");
  return {pair[0].number(), pair[1].number()};
}

colour read_colour(const toml_node& value) {
  std::string_view digits = value.text();
  const auto rgb = skip(digits, "#") && digits.size() == 6 ? hex_value(digits) : std::nullopt;
  if (!rgb) value.fail("expected a colour as \"#RRGGBB\", not " + in_quotes(value.text()));
  const auto byte = [all = *rgb](int shift) { return static_cast<std::uint8_t>(all >> shift); };
  return {byte(16), byte(8), byte(0)};
}

// `validate` checks this too, but knows the pins only by their index.
void check_pins(const toml_node& table, const dot_area& area, const chip_info& chip) {
  const auto last_com = area.com + area.com_step * std::int64_t{area.rows - 1};
  if (last_com < 0 || last_com >= static_cast<int>(chip.com_pins.size())) {
    table["rows"].fail(fmt::format("{} rows from {} run past {}", area.rows,
                                   chip.com_pins[area.com],
                                   last_com < 0 ? chip.com_pins.front() : chip.com_pins.back()));
  }
  const int last_seg = area.seg + area.seg_step * (area.columns - 1);
  if (last_seg < 0 || last_seg >= chip.seg_pins) {
    table["columns"].fail(fmt::format("{} columns from SEG{} run past SEG{}", area.columns,
                                      area.seg + 1, last_seg < 0 ? 1 : chip.seg_pins));
  }
}

// After `fold` columns the area starts again at its first SEG pin, on the next COM pins.
std::vector<dot_area> folded(dot_area rest, int fold) {
  std::vector<dot_area> parts;
  for (; rest.columns > 0; rest.columns -= fold) {
    parts.emplace_back(rest).columns = std::min(fold, rest.columns);
    rest.at = detail::dot_corner(rest, fold, 0);
    rest.com += rest.rows * rest.com_step;
  }
  return parts;
}

std::vector<dot_area> read_area(const toml_node& table, const chip_info& chip) {
  table.allow_only({"at", "columns", "rows", "com", "seg", "com_step", "seg_step", "cell_width",
                    "cell_gap", "text_row", "fold"});
  dot_area area;
  area.at = read_point(table["at"]);
  area.columns = table["columns"].whole_number(1, most_pins);
  area.rows = table["rows"].whole_number(1, most_pins);
  area.com = read_com(table["com"], chip);
  area.seg = read_seg(table["seg"], chip);
  if (const auto* v = table.find("com_step"))
    area.com_step = v->whole_number(-most_pins, most_pins);
  if (const auto* v = table.find("seg_step"))
    area.seg_step = v->whole_number(-most_pins, most_pins);
  if (const auto* v = table.find("cell_width")) area.cell_width = v->whole_number(0, most_pins);
  if (const auto* v = table.find("cell_gap")) area.cell_gap = v->number();
  if (const auto* v = table.find("text_row")) area.text_row = v->whole_number(1, most_pins) - 1;
  int fold = area.columns;
  if (const auto* v = table.find("fold")) {
    fold = v->whole_number(1, area.columns);
    if (area.cell_width != 0 && fold % area.cell_width != 0) v->fail("this would split a cell");
  }
  dot_area unfolded = area;
  unfolded.rows *= (area.columns + fold - 1) / fold;
  unfolded.columns = fold;
  check_pins(table, unfolded, chip);
  return folded(area, fold);
}

std::vector<icon> read_icon(const toml_node& table, const chip_info& chip) {
  table.allow_only({"name", "com", "seg", "at", "polygons"});
  icon lcd_icon;
  if (const auto* name = table.find("name")) lcd_icon.name = name->label();
  lcd_icon.com = read_com(table["com"], chip);
  lcd_icon.seg = read_seg(table["seg"], chip);
  lcd_icon.at = read_point(table["at"]);
  for (const toml_node& corners : table["polygons"].items()) {
    auto& polygon = lcd_icon.polygons.emplace_back();
    for (const toml_node& corner : corners.items()) polygon.push_back(read_point(corner));
  }
  return {lcd_icon};
}

std::vector<icon> read_digit(const toml_node& table, const chip_info& chip) {
  table.allow_only({"name", "at", "height", "a", "b", "c", "d", "e", "f", "g", "point"});
  const auto* height = table.find("height");
  const double scale = height != nullptr ? height->number() / boards::symbols::digit_height : 1;
  const auto* name = table.find("name");
  std::vector<icon> bars;
  for (icon bar : boards::symbols::seven_segments()) {
    if (bar.name == "point" && table.find("point") == nullptr) continue;
    const auto& pins = table[bar.name].items();
    if (pins.size() != 2) table[bar.name].fail(R"(expected two pins, as in ["COM1", "SEG1"])");
    bar.com = read_com(pins[0], chip);
    bar.seg = read_seg(pins[1], chip);
    bar.at = read_point(table["at"]);
    bar.name = fmt::format("{} {}", name != nullptr ? name->label() : "digit", bar.name);
    for (point& corner : bar.polygons.front()) corner = {corner.x * scale, corner.y * scale};
    bars.push_back(std::move(bar));
  }
  return bars;
}

/// The table that made each part, under the keys "area" and "icon".
using part_sources = std::map<std::string_view, std::vector<const toml_node*>>;

// An error is placed at the table of the part that `validate` names, as in "glass area 2: ...".
void check_glass(const toml_node& table, const chip_info& chip, const glass& lcd_glass,
                 const part_sources& sources) {
  try {
    validate(lcd_glass, static_cast<int>(chip.com_pins.size()), chip.seg_pins);
  } catch (const std::invalid_argument& error) {
    std::string_view cause = error.what();
    for (const auto& [kind, tables] : sources) {
      if (!skip(cause, fmt::format("glass {} ", kind))) continue;
      tables.at(std::stoul(std::string(cause)) - 1)->fail(cause.substr(cause.rfind(": ") + 2));
    }
    if (!skip(cause, "glass: ")) skip(cause, "glass ");
    table.fail(cause);
  }
}

std::string point_text(point at) {
  return fmt::format("[{}, {}]", exact_text(at.x), exact_text(at.y));
}

std::string colour_text(colour tint) {
  return fmt::format(R"("#{:06X}")", tint.red << 16 | tint.green << 8 | tint.blue);
}

template <class Electrode>
std::string place_and_pins(const Electrode& part, const chip_info& chip) {
  return fmt::format("at = {}\ncom = {}\nseg = \"SEG{}\"\n", point_text(part.at),
                     toml_string(chip.com_pins.at(part.com)), part.seg + 1);
}

std::string area_to_toml(const dot_area& area, const chip_info& chip) {
  std::string text = fmt::format("\n[[glass.area]]\n{}columns = {}\nrows = {}\n",
                                 place_and_pins(area, chip), area.columns, area.rows);
  const dot_area usual;
  if (area.com_step != usual.com_step) text += fmt::format("com_step = {}\n", area.com_step);
  if (area.seg_step != usual.seg_step) text += fmt::format("seg_step = {}\n", area.seg_step);
  if (area.cell_width != usual.cell_width)
    text += fmt::format("cell_width = {}\n", area.cell_width);
  if (area.cell_gap != usual.cell_gap)
    text += fmt::format("cell_gap = {}\n", exact_text(area.cell_gap));
  if (area.text_row) text += fmt::format("text_row = {}\n", *area.text_row + 1);
  return text;
}

std::string icon_to_toml(const icon& lcd_icon, const chip_info& chip) {
  constexpr std::size_t points_a_line = 6;
  std::string text = fmt::format("\n[[glass.icon]]\nname = {}\n{}polygons = [\n",
                                 toml_string(lcd_icon.name), place_and_pins(lcd_icon, chip));
  for (const auto& polygon : lcd_icon.polygons) {
    text += "  [";
    for (std::size_t index = 0; index < polygon.size(); ++index) {
      if (index != 0) text += index % points_a_line == 0 ? ",\n   " : ", ";
      text += point_text(polygon[index]);
    }
    text += "],\n";
  }
  return text + "]\n";
}

}  // namespace

void read_glass(const toml_node& table, const chip_info& chip, glass& lcd_glass) {
  for (const std::string& key : setting_keys()) {
    if (const auto* v = table.find(key)) v->fail("this is a setting; move it above [glass]");
  }
  table.allow_only({"width", "height", "background", "ink", "unlit_background", "unlit_ink", "area",
                    "icon", "digit"});
  if (lcd_glass.width == 0 || table.find("width") != nullptr)
    lcd_glass.width = table["width"].number();
  if (lcd_glass.height == 0 || table.find("height") != nullptr)
    lcd_glass.height = table["height"].number();
  if (const auto* v = table.find("background")) lcd_glass.background = read_colour(*v);
  if (const auto* v = table.find("ink")) lcd_glass.ink = read_colour(*v);
  for (const auto& [key, part] : {std::pair{"unlit_background", &glass_colours::background},
                                  std::pair{"unlit_ink", &glass_colours::ink}}) {
    const auto* v = table.find(key);
    if (v == nullptr) continue;
    if (!lcd_glass.unlit) lcd_glass.unlit = {lcd_glass.background, lcd_glass.ink};
    (*lcd_glass.unlit).*part = read_colour(*v);
  }
  part_sources sources;
  const auto read_parts = [&](const char* key, const char* kind, auto& parts, auto read) {
    const toml_node* tables = table.find(key);
    if (tables == nullptr) return;
    if (sources.try_emplace(kind).second) parts.clear();
    for (const toml_node& each : tables->items()) {
      for (auto& part : read(each, chip)) parts.push_back(std::move(part));
      if (parts.size() > detail::most_parts) {
        each.fail(fmt::format("a glass is limited to {} areas and icons", detail::most_parts));
      }
      sources[kind].resize(parts.size(), &each);
    }
  };
  read_parts("area", "area", lcd_glass.areas, read_area);
  read_parts("icon", "icon", lcd_glass.icons, read_icon);
  read_parts("digit", "icon", lcd_glass.icons, read_digit);
  check_glass(table, chip, lcd_glass, sources);
}

std::string glass_to_toml(const glass& lcd_glass, const chip_info& chip) {
  std::string text = fmt::format(
      "\n"
      "# Lengths are in dot pitches, from the top left corner. An area is a rectangle of dots,\n"
      "# whose top left dot is where its com and seg cross. An icon is one electrode.\n"
      "[glass]\n"
      "width = {}\n"
      "height = {}\n"
      "background = {}\n"
      "ink = {}\n",
      exact_text(lcd_glass.width), exact_text(lcd_glass.height), colour_text(lcd_glass.background),
      colour_text(lcd_glass.ink));
  if (const auto& unlit = lcd_glass.unlit) {
    text += fmt::format("unlit_background = {}\nunlit_ink = {}\n", colour_text(unlit->background),
                        colour_text(unlit->ink));
  }
  for (const dot_area& area : lcd_glass.areas) text += area_to_toml(area, chip);
  for (const icon& lcd_icon : lcd_glass.icons) text += icon_to_toml(lcd_icon, chip);
  return text;
}

}  // namespace lcdvp::platform
