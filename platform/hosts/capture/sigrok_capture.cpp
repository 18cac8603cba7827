// A sigrok session is a ZIP of an INI file and the samples, which are in numbered chunks.
#include <fmt/format.h>
#include <zip.h>

#include <cstring>
#include <map>
#include <utility>

#include "platform/hosts/capture/foreign_formats.hpp"
#include "platform/hosts/capture/formats.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

class sigrok_capture final : public capture {
 public:
  sigrok_capture(const capture_source& source, std::optional<hertz> rate)
      : name_{source.name()},
        archive_{zip_open(source.path().c_str(), ZIP_RDONLY, nullptr), zip_discard} {
    with_location(name_, [&] {
      if (!archive_) throw input_error{"it is a damaged or incomplete ZIP file"};
      if (!open("metadata")) throw input_error{foreign_archive(first_entries(), name_)};
      fill();
      take_metadata(std::string{block_}, rate);
      entry_.reset();
      block_.clear();
    });
    zip_stat_t chunk{};
    for (int number = 1; zip_stat(archive_.get(), chunk_name(number).c_str(), 0, &chunk) == 0;
         ++number) {
      total_bytes_ += static_cast<double>(chunk.size);
    }
  }

  void assign(std::size_t channel_index, std::uint32_t pin) override {
    wanted_.emplace_back(bits_[channel_index], pin);
    mask_ |= bits_[channel_index];
  }

  double progress() const override {
    return static_cast<double>(samples_ * unit_size_) / (total_bytes_ + 1);
  }

 private:
  std::vector<std::string> first_entries() const {
    constexpr zip_int64_t most = 10'000;
    std::vector<std::string> names;
    for (zip_int64_t at = 0; at < std::min(zip_get_num_entries(archive_.get(), 0), most); ++at) {
      if (const char* name = zip_get_name(archive_.get(), at, 0)) names.emplace_back(name);
    }
    return names;
  }

  void take_metadata(std::string_view text, std::optional<hertz> rate) {
    std::map<std::string, std::string> values;
    while (!text.empty()) {
      const auto parts = split(take_line(text), '=');
      if (parts.size() >= 2)
        values.emplace(trimmed(parts[0]), trimmed(split(parts[1], '\r').front()));
    }
    stem_ = values["capturefile"];
    if (stem_.empty()) throw input_error{"it holds no logic channels"};
    unit_size_ =
        with_location("bytes in a sample", [&] { return parse_count(values["unitsize"], 1, 8); });
    stated_rate = values.count("samplerate") != 0 ? parse_frequency(values["samplerate"]) : rate;
    if (!stated_rate) throw input_error{"it states no sample rate; add --sample-rate"};
    period_ = 1e12L / stated_rate->value;
    for (std::size_t bit = 0; bit < 8 * unit_size_; ++bit) {
      const auto name = values.find(fmt::format("probe{}", bit + 1));
      if (name == values.end()) continue;
      channels.push_back({name->second});
      bits_.push_back(std::uint64_t{1} << bit);
    }
  }

  /// The oldest files have one chunk, with no number.
  std::string chunk_name(int number) const {
    const bool single = number == 1 && zip_name_locate(archive_.get(), stem_.c_str(), 0) >= 0;
    return single ? stem_ : fmt::format("{}-{}", stem_, number);
  }

  /// Returns false if there is no such entry.
  bool open(const std::string& entry) {
    if (zip_name_locate(archive_.get(), entry.c_str(), 0) < 0) return false;
    entry_.reset(zip_fopen(archive_.get(), entry.c_str(), 0));
    if (entry_) return true;
    throw input_error{
        fmt::format("cannot unpack {}: {}", in_quotes(entry), zip_strerror(archive_.get()))};
  }

  /// Appends to `block_`, and returns false at the end of the entry.
  bool fill() {
    constexpr std::size_t step = 1 << 16;
    const std::size_t kept = block_.size();
    block_.resize(kept + step);
    const zip_int64_t count = zip_fread(entry_.get(), &block_[kept], step);
    if (count < 0)
      throw input_error{fmt::format("it is damaged: {}", zip_file_strerror(entry_.get()))};
    block_.resize(kept + count);
    return count > 0;
  }

  bool has_sample() {
    while (at_ + unit_size_ > block_.size()) {
      block_.erase(0, std::exchange(at_, 0));
      if (entry_ && fill()) continue;
      if (open(chunk_name(++chunks_))) continue;
      if (zip_name_locate(archive_.get(), chunk_name(chunks_ + 1).c_str(), 0) < 0) return false;
      throw input_error{
          fmt::format("it is damaged: {} is missing", in_quotes(chunk_name(chunks_)))};
    }
    return true;
  }

  /// Passes over samples that repeat the last one, in runs.
  void skip_repeats() {
    constexpr std::size_t run = 64;
    const std::size_t bytes = run * unit_size_;
    while (at_ + bytes <= block_.size() &&
           std::memcmp(&block_[at_], &block_[at_ - unit_size_], bytes) == 0) {
      at_ += bytes;
      samples_ += run;
    }
  }

  bool take_sample(capture_sample& sample) {
    if (ended_) return false;
    // A quiet stretch is given in parts, so that progress shows.
    const std::uint64_t pause_at = samples_ == 0 ? 1 : samples_ + (1 << 16);
    std::uint64_t value = last_;
    while (!(ended_ = !has_sample())) {
      value = 0;
      for (std::size_t byte = 0; byte < unit_size_; ++byte) {
        value |= std::uint64_t{static_cast<unsigned char>(block_[at_++])} << 8 * byte;
      }
      if (++samples_ >= pause_at || ((value ^ last_) & mask_) != 0) break;
      if (samples_ % 16 == 0) skip_repeats();
    }
    if (samples_ == 0) return false;
    last_ = value;
    sample.time = capture_time((samples_ - (ended_ ? 0 : 1)) * period_);
    for (const auto& [bit, pin] : wanted_)
      set_pins(sample.levels, pin, (value & bit) != 0 ? '1' : '0');
    return true;
  }

  bool read(capture_sample& sample) override {
    return with_location(name_, [&] { return take_sample(sample); });
  }

  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry_{nullptr, zip_fclose};
  std::string stem_;
  std::size_t unit_size_ = 1;
  long double period_ = 0;  ///< In picoseconds.
  double total_bytes_ = 0;
  std::vector<std::uint64_t> bits_;  ///< The bit of each channel.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> wanted_;
  std::uint64_t mask_ = 0;

  int chunks_ = 0;
  std::string block_;
  std::size_t at_ = 0;
  std::uint64_t samples_ = 0;
  std::uint64_t last_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<capture> open_sigrok(const capture_source& source, std::optional<hertz> rate) {
  return std::make_unique<sigrok_capture>(source, rate);
}

}  // namespace lcdvp::platform
