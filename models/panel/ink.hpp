// How dark each pixel of a picture is, a row at a time.
#pragma once

#include <vector>

#include <lcdvp/picture.hpp>

namespace lcdvp::detail {

class ink_rows {
 public:
  ink_rows(const glass& sheet, const exposure& seen, int scale);

  int width() const { return width_; }
  int height() const { return static_cast<int>(rows_.size()); }
  /// Most rows of pixels lie in the same dots as the row above them.
  bool repeats(int y) const { return y > 0 && rows_[y] == rows_[y - 1]; }
  bool is_clear(int y) const { return rows_[y].empty(); }
  /// Writes `width` values from 0 to 1.
  void get(int y, float* darkness) const;

 private:
  /// A strip is the ink across a row of an area's dots, or across a row of an icon's pixels.
  struct strip {
    int left = 0;
    std::vector<float> darkness;
  };
  struct share {
    std::size_t strip;
    float part;

    bool operator==(const share& other) const { return strip == other.strip && part == other.part; }
  };

  template <class Darkness>
  void add_area(const dot_area& area, int scale, Darkness darkness_at);
  void add_icon(const icon& mark, int scale, float darkness);
  void share_last_strip(int y, double part);

  int width_;
  std::vector<strip> strips_;
  std::vector<std::vector<share>> rows_;
};

}  // namespace lcdvp::detail
