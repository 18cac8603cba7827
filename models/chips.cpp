#include <lcdvp/chips.hpp>

#include <stdexcept>

#include "models/hd66704/type.hpp"
#include "models/hd66712/type.hpp"
#include "models/hd66726/type.hpp"
#include "models/hd66751s/type.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp {

const std::vector<const chip_info*>& all_chips() {
  static const std::vector<const chip_info*> all{&detail::hd66704_type(), &detail::hd66712_type(),
                                                 &detail::hd66726_type(), &detail::hd66751s_type()};
  return all;
}

const chip_info& chip_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const chip_info* chip : all_chips()) {
    // The HD66751S's board goes by the name without its mask letter.
    if (chip->name == name || chip->name == detail::say(name, 's')) return *chip;
    names.push_back(chip->name);
  }
  throw std::invalid_argument{
      detail::say("unknown chip \"", name, "\"; the chips are ", detail::listed(names))};
}

const detail::chip_type& detail::type_named(std::string_view name) {
  return static_cast<const chip_type&>(chip_named(name));
}

}  // namespace lcdvp
