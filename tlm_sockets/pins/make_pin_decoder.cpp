#include <stdexcept>

#include "tlm_sockets/pins/decoder_68.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp {

std::unique_ptr<pin_decoder> make_pin_decoder(const bus_spec& spec, bus_target& target,
                                              violation_log& log) {
  if (spec.kind == bus_kind::serial || is_80_system(spec.kind)) {
    throw std::invalid_argument{detail::say(
        "the pins of bus '", spec.kind, "' cannot be decoded; those of 68-4, 68-8 and 68-16 can")};
  }
  return std::make_unique<detail::decoder_68>(spec, target, log);
}

}  // namespace lcdvp
