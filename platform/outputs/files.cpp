#include <lcdvp/files.hpp>

#include "platform/input/board_file.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text_file.hpp"
#include "platform/outputs/output_file.hpp"
#include "platform/outputs/png.hpp"

namespace lcdvp {

board load_board(std::string_view name_or_path) { return platform::load_board(name_or_path, {}); }

void save_png(const picture& image, const std::filesystem::path& file) {
  platform::save_file(platform::encode_png(image), file);
}

picture load_png(const std::filesystem::path& file) {
  const std::string bytes = platform::read_file(file, "picture", 1024 * platform::mebibyte);
  return platform::with_location("cannot read '" + file.string() + "'",
                                 [&] { return platform::decode_png(bytes); });
}

}  // namespace lcdvp
