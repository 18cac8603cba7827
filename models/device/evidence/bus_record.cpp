#include "models/device/evidence/bus_record.hpp"

#include <boost/endian/conversion.hpp>

namespace lcdvp::detail {

bool bus_record::has_room() {
  constexpr std::size_t kept_before = 128;
  // An even number of cycles goes, so that the halves of words stay paired.
  if (events_.size() == usual_size && !is_confused_())
    events_.erase(events_.begin() + head, events_.end() - kept_before);
  return !is_closed();
}

void bus_record::add_read(picoseconds time, std::uint8_t chip, bool rs) {
  const auto is_alike = [&](const bus_event& each) { return each.is_poll() && each.chip == chip; };
  const auto last = events_.end();
  if (!rs && events_.size() >= 3 && !is_closed() && std::all_of(last - 3, last, is_alike))
    events_.erase(last - 2, last);
  add(time, bus_event::kind::read, chip, rs);
}

// An event is saved as its time since the start, its data, its kind, and RS with the chip.
void bus_record::list_state(state_list& list, picoseconds start, int chips) {
  namespace endian = boost::endian;
  constexpr std::size_t event_bytes = 12;
  std::string packed(events_.size() * event_bytes, '\0');
  const auto bytes_at = [&](std::size_t place) {
    return reinterpret_cast<unsigned char*>(&packed[place * event_bytes]);
  };
  for (std::size_t place = 0; place < events_.size(); ++place) {
    const bus_event& each = events_[place];
    unsigned char* const bytes = bytes_at(place);
    endian::store_little_s64(bytes, std::max(each.time - start, picoseconds{}).count());
    endian::store_little_u16(bytes + 8, each.data);
    bytes[10] = static_cast<unsigned char>(each.what);
    bytes[11] = each.chip * 2 + (each.rs ? 1 : 0);
  }
  list.add("events", packed);
  if (!list.loading()) return;

  list.require(packed.size() % event_bytes == 0 && packed.size() <= full_size * event_bytes,
               "the events are whole, and few");
  events_.resize(packed.size() / event_bytes);
  for (std::size_t place = 0; place < events_.size(); ++place) {
    const unsigned char* const bytes = bytes_at(place);
    const picoseconds time{endian::load_little_s64(bytes)};
    const auto what = static_cast<bus_event::kind>(bytes[10]);
    list.require(time >= 0s && time <= state_list::times.max - std::max(start, picoseconds{}) &&
                     what <= bus_event::kind::reset_rose && bytes[11] / 2 < chips,
                 "each event has a time, a kind and a chip");
    events_[place] = {start + time, endian::load_little_u16(bytes + 8), what, bytes[11] % 2 != 0,
                      static_cast<std::uint8_t>(bytes[11] / 2)};
  }
}

}  // namespace lcdvp::detail
