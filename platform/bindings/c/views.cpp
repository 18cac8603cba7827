#include "models/seam/side_pins.hpp"
#include "platform/bindings/c/handle.hpp"
#include "platform/input/input_error.hpp"
#include "platform/outputs/golden_pictures.hpp"
#include "platform/outputs/png.hpp"
#include "platform/outputs/reports/reports.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

namespace {

picture picture_of(const device& lcd, picoseconds now, int scale) {
  return scale != 0 ? lcd.picture(now, scale)
                    : platform::usual_picture(lcd.board().glass, lcd.snapshot(now).exposure);
}

}  // namespace

const char* lcdvp_text(lcdvp_device* lcd, int64_t now) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    std::string text;
    for (const std::string& row : self.device.text(self.reach(now))) text += row + '\n';
    return self.keep(std::move(text));
  });
}

const uint8_t* lcdvp_picture(lcdvp_device* lcd, int64_t now, int scale, int* width, int* height) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const picture image = picture_of(self.device, self.reach(now), scale);
    *required(width, "width") = image.width;
    *required(height, "height") = image.height;
    std::vector<std::uint8_t> bytes;
    bytes.reserve(3 * image.pixels.size());
    for (const colour pixel : image.pixels) {
      bytes.insert(bytes.end(), {pixel.red, pixel.green, pixel.blue});
    }
    return self.keep(std::move(bytes));
  });
}

const uint8_t* lcdvp_png(lcdvp_device* lcd, int64_t now, int scale, size_t* size) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const std::string file = platform::encode_png(picture_of(self.device, self.reach(now), scale));
    *required(size, "size") = file.size();
    return self.keep(std::vector<std::uint8_t>(file.begin(), file.end()));
  });
}

int lcdvp_state(lcdvp_device* lcd, int64_t now, const char* name, int* value) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const chip_state state = self.device.state(self.reach(now));
    const auto found = state.find(required(name, "the name"));
    if (found == state.end()) {
      std::vector<std::string> names;
      names.reserve(state.size());
      for (const auto& field : state) names.push_back(field.first);
      throw platform::input_error{platform::unknown_choice("register", name, names)};
    }
    *required(value, "value") = found->second;
  });
}

int lcdvp_peek(lcdvp_device* lcd, uint64_t address) {
  return with_handle(lcd, [&](lcdvp_device& self) { return int{self.device.peek(address)}; });
}

int lcdvp_grey(lcdvp_device* lcd, int64_t now, const char* com, const char* seg, double* share) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    *required(share, "share") = detail::grey_of(self.device, self.reach(now),
                                                required(com, "the COM"), required(seg, "the SEG"));
  });
}

const char* lcdvp_snapshot(lcdvp_device* lcd, int64_t now) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    return self.keep(
        platform::json_snapshot(self.device.snapshot(self.reach(now)), self.device.board()));
  });
}
