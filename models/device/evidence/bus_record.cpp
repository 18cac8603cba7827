#include "models/device/evidence/bus_record.hpp"

#include <boost/endian/conversion.hpp>

namespace lcdvp::detail {

bool bus_record::make_room() {
  constexpr std::size_t first_room = 64, kept_before = 128;
  if (is_closed()) return false;
  if (size_ == usual_size && !is_confused_()) {
    // An even number of cycles goes, so that the halves of words stay paired.
    std::copy_n(events_.begin() + size_ - kept_before, kept_before, events_.begin() + head);
    size_ = head + kept_before;
    return true;
  }
  room_ = size_ < usual_size ? std::min(std::max(2 * size_, first_room), usual_size) : full_size;
  events_.resize(room_);
  return true;
}

void bus_record::add_read(const bus_event& event) {
  const auto is_alike = [&](const bus_event& each) {
    return each.is_poll() && each.chip == event.chip;
  };
  const auto last = events_.begin() + size_;
  if (event.is_poll() && size_ >= 3 && !is_closed() && std::all_of(last - 3, last, is_alike))
    size_ -= 2;
  add(event);
}

// An event is saved as its time since the start, its data, its kind, and RS with the chip.
void bus_record::list_state(state_list& list, picoseconds start, int chips) {
  namespace endian = boost::endian;
  constexpr std::size_t event_bytes = 12;
  std::string packed(size_ * event_bytes, '\0');
  const auto bytes_at = [&](std::size_t place) {
    return reinterpret_cast<unsigned char*>(&packed[place * event_bytes]);
  };
  for (std::size_t place = 0; place < size_; ++place) {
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
  events_.resize(room_ = size_ = packed.size() / event_bytes);
  for (std::size_t place = 0; place < size_; ++place) {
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
