#include <lcdvp/display.hpp>

#include <stdexcept>

#include <lcdvp/panel.hpp>

#include "models/common/frame.hpp"
#include "models/panel/exposure.hpp"
#include "models/shell/chip_shell.hpp"
#include "models/shell/key_pins.hpp"
#include "models/shell/line_wires.hpp"

namespace lcdvp::detail {
namespace {

const board& validated(const board& module) {
  validate(module);
  return module;
}

}  // namespace

class display_base::parts {
 public:
  parts(display_base& chip, const lcdvp::board& data, drive level)
      : module{data}, sheet{"panel", data.glass} {
    if (level == drive::frame) {
      sheet.frame.bind(chip);
    } else {
      wires_.emplace(chip, chip, data).feed(sheet);
    }
  }

  lcdvp::board module;
  panel sheet;
  std::optional<key_matrix> keys;

 private:
  std::optional<line_wires> wires_;
};

display_base::display_base(const sc_core::sc_module_name& module_name, const lcdvp::board& module,
                           drive level)
    : controller{module_name, validated(module)},
      parts_{std::make_unique<parts>(*this, module, level)} {
  watch_glass(module.glass);
  attach(static_cast<hanging_supply_ports&>(*this));
  attach(static_cast<booster_ports&>(*this));
  attach(static_cast<extension_ports&>(*this));
  attach(static_cast<key_ports&>(*this));
  if (!chip().scans_keys) return;
  // Wired by a call, since signals would cost an event for every strobe.
  parts_->keys.emplace("keys", module.key_bounce).on_change([this](const key_rows& rows) {
    for (const auto& input : kin) {
      if (input.size() != 0) return;
    }
    set_keys(shell(), rows);
  });
}

display_base::~display_base() = default;

const board& display_base::board() const { return parts_->module; }

picture display_base::picture(int scale) { return parts_->sheet.picture(scale); }

std::vector<std::string> display_base::text() { return text_on(board().glass, shell().core()); }

key_matrix& display_base::keys() {
  if (!parts_->keys) throw std::logic_error{say("the ", chip().title, " scans no keys")};
  return *parts_->keys;
}

snapshot display_base::snapshot() {
  violations();  // what is on the glass now has been seen
  lcdvp::snapshot taken;
  taken.time = chip_shell::now();
  taken.text = text();
  taken.exposure = parts_->sheet.exposure();
  // At `line` level, a panel that has not yet been driven knows no pins.
  if (taken.exposure.com_pins == 0) {
    taken.exposure = unexposed(static_cast<int>(shell().core().wiring().com_pins.size()),
                               shell().core().seg_pins());
  }
  taken.vrms = rms_range(board().glass, taken.exposure);
  taken.supplies = supplies();
  taken.pins = shell().core().pins();
  return taken;
}

}  // namespace lcdvp::detail
