#include "platform/outputs/golden_pictures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "models/panel/geometry.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text_file.hpp"
#include "platform/outputs/output_file.hpp"
#include "platform/outputs/png.hpp"

namespace lcdvp::platform {
namespace {

// How far a later version may draw a colour from a stored one, out of 255.
constexpr int tolerance = 2;
constexpr std::size_t largest_file = 64 * mebibyte;

picture stored_picture(const std::filesystem::path& file) {
  const std::string bytes = read_file(file, "picture", largest_file);
  return with_location(file.string(), [&] { return decode_png(bytes); });
}

std::string difference(const picture& shown, const picture& wanted) {
  if (shown.width != wanted.width || shown.height != wanted.height) {
    return fmt::format("it has {} by {} pixels, not {} by {}", shown.width, shown.height,
                       wanted.width, wanted.height);
  }
  std::size_t count = 0;
  std::size_t first = 0;
  for (std::size_t at = 0; at < shown.pixels.size(); ++at) {
    const colour a = shown.pixels[at];
    const colour b = wanted.pixels[at];
    const int most =
        std::max({std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue)});
    if (most > tolerance && count++ == 0) first = at;
  }
  if (count == 0) return {};
  return fmt::format("{} pixels do, the first at {},{}", count, first % shown.width,
                     first / shown.width);
}

// Whatever else is there may be the user's own file, named by mistake.
bool may_replace(const std::filesystem::path& file) {
  return !exists(file) || read_file(file, "picture", largest_file).compare(0, 4, "\x89PNG") == 0;
}

}  // namespace

picture usual_picture(const glass& lcd_glass, const exposure& seen) {
  return draw(lcd_glass, seen, detail::fitting_scale(lcd_glass, 8));
}

golden_pictures::golden_pictures(const scenario& source, const glass& lcd_glass, bool update,
                                 specimen followed)
    : glass_{lcd_glass}, update_{update}, followed_{followed} {
  std::set<std::filesystem::path> known;
  for (const scenario_step& step : source.steps) {
    const auto* expect = std::get_if<statements::expect_picture>(&step.action);
    if (expect == nullptr) continue;
    with_location(source.file_name, step.line, [&] {
      const std::string name = expect->file.string();
      if (update) {
        if (!may_replace(expect->file))
          throw input_error{in_quotes(name) + " is no PNG file, so it is not replaced"};
        const output_file can_be_written{name};
      } else if (exists(expect->file)) {
        stored_picture(expect->file);
      } else {
        throw input_error{
            fmt::format("there is no picture '{}'; --update-pictures writes it", name)};
      }
    });
    if (known.insert(weakly_canonical(absolute(expect->file))).second)
      files_.push_back(expect->file);
  }
  if (update && files_.empty())
    throw input_error{"--update-pictures needs a --scenario with expect picture"};
}

std::string golden_pictures::judge(const std::filesystem::path& file, const snapshot& seen,
                                   const specimen& at) {
  const picture shown = usual_picture(glass_, seen.exposure);
  const std::filesystem::path name = weakly_canonical(absolute(file));
  if (update_ && !(at == followed_)) return {};
  if (update_ && taken_.try_emplace(name, encode_png(shown)).second) return {};
  const std::string problem =
      difference(shown, update_ ? decode_png(taken_[name]) : stored_picture(file));
  return problem.empty() ? ""
                         : fmt::format("the glass differs from {}: {}", file.string(), problem);
}

std::string golden_pictures::new_bytes(const std::filesystem::path& file) const {
  const auto taken = taken_.find(weakly_canonical(absolute(file)));
  if (taken == taken_.end()) return {};
  const bool is_same = exists(file) && read_file(file, "picture", largest_file) == taken->second;
  return is_same ? "" : taken->second;
}

}  // namespace lcdvp::platform
