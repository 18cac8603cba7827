#include "models/device/hints/bus_history.hpp"

namespace lcdvp::detail {
namespace {

// A 4-bit driver may use the upper lines of an 8-bit bus, if it leaves the others alone.
bool width_misfits(const chip_core& core, bool spare_lines_moved) {
  const int wired = data_lines(core.bus().kind);
  const int used = core.bus().transfer_bits;
  return wired != 0 && !core.bus().out_of_step &&
         (wired < used || (wired > used && spare_lines_moved));
}

}  // namespace

void bus_history::note(const chip_core& core, usage_event event) {
  if (event == usage_event::width_chosen) {
    width_chosen_ = site_of(core);
  } else if (event == usage_event::clearing) {
    // A stray write before the first function set has done no harm once a start-up has cleared it.
    const bool came_first = wrong_width_ && wrong_width_->time == picoseconds{};
    if (came_first && !width_misfits(core, /*spare_lines_moved=*/true)) wrong_width_.reset();
  } else if (event == usage_event::words_begin || event == usage_event::restart_begins) {
    words_have_origin_ = event == usage_event::restart_begins;
    words_began_ = words_have_origin_ ? site_of(core) : access_site{core.now()};
    if (slipped_) back_in_step_ = std::min(back_in_step_, core.now());
  } else if (event == usage_event::halves_unlike) {
    back_in_step_ = never;
    if (slipped_) return;
    slipped_ = words_have_origin_ ? words_began_ : site_of(core);
    slipped_->time = words_began_.time;
  } else if (event == usage_event::poll_written && !poll_repeated_) {
    poll_ = site_of(core);
  } else if (event == usage_event::poll_repeated) {
    poll_repeated_ = true;
  } else if (event == usage_event::extension_on && !extension_on_) {
    extension_on_ = site_of(core);
  } else if (event == usage_event::extension_off) {
    extension_on_.reset();
    content_in_extension_ = extension_misused_ = false;
  } else if (event == usage_event::extension_misused) {
    extension_misused_ = true;
  }
}

void bus_history::note_content(const chip_core& core, bool spare_lines_moved) {
  content_in_extension_ = extension_on_.has_value();
  if (!wrong_width_ && width_misfits(core, spare_lines_moved)) wrong_width_ = width_chosen_;
}

void bus_history::add_confusions(const chip_core& core, bool spare_lines_moved,
                                 hint_list& found) const {
  if (poll_ && poll_repeated_) {
    found.add(hint_types::rw_not_wired, *poll_,
              "the master polls the busy flag, but R/W stays low, so each poll writes FF",
              "Wire R/W to the master, or wait for a fixed time instead of polling.");
  }
  const bool is_wide = data_lines(core.bus().kind) == 8;
  const bool misfits_now = is_wide && width_misfits(core, spare_lines_moved);
  // A slip may spoil a function set, and a wrong width may pair unlike words.
  const access_site chosen = wrong_width_.value_or(width_chosen_);
  if ((wrong_width_ || misfits_now) && (!slipped_ || is_wide || chosen.time < slipped_->time)) {
    found.add(hint_types::bus_width, chosen,
              is_wide ? "DL is 0, so the chip pairs halves from DB7 to DB4, but the master "
                        "sends whole words on 8 lines"
                      : "DL is 1, so the chip takes each strobe for a whole word, but only "
                        "4 data lines are wired",
              is_wide ? "Keep DL at 1 in each function set, as in 38, or wire only DB7 to DB4."
                      : "Start with the single strobes 3, 3, 3 and 2, and keep DL at 0 in each "
                        "function set, as in 28.");
  }
  if (slipped_) {
    found.add(
        hint_types::out_of_step, *slipped_,
        concat("since ", slipped_->time,
               ", the chip has paired the second half of each word with the first half of the next",
               back_in_step_ == never ? "" : concat(", until ", back_in_step_)),
        concat(
            "Send both halves of every word, reads too. ",
            core.bus().kind == bus_kind::m68_4 && !core.type().transfer_synchronisation
                ? "Start with the single strobes 3, 3, 3 and 2, which also work after a restart."
                : "After a restart, bring the bus into step with four zero transfers or a reset."));
  }
}

void bus_history::add_mode_hint(const chip_core& core, hint_list& found) const {
  if (extension_on_ && content_in_extension_ && (extension_misused_ || !core.mode().display_on)) {
    found.add(hint_types::extension_left_on, *extension_on_,
              "a function set left RE at 1, so display control, shifts and address sets meant "
              "other instructions",
              std::string{core.type().extension_advice});
  }
}

void bus_history::list_state(state_list& list) {
  list.add("width chosen", width_chosen_);
  list_site(list, "wrong width", wrong_width_);
  list.add("words began", words_began_);
  list.add("words have origin", words_have_origin_);
  list_site(list, "slipped", slipped_);
  list.add_time("back in step", back_in_step_, {never});
  list_site(list, "poll", poll_);
  list.add("poll repeated", poll_repeated_);
  list_site(list, "extension on", extension_on_);
  list.add("content in extension", content_in_extension_);
  list.add("extension misused", extension_misused_);
}

}  // namespace lcdvp::detail
