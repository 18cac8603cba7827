#include "models/panel/geometry.hpp"

#include <algorithm>
#include <vector>

namespace lcdvp::detail {
namespace {

// Coverage is exact along a scan line, and sampled across them.
constexpr int scans_per_pixel = 8;

struct edge {
  point from, to;
};

std::vector<edge> edges_in_pixels(const icon& mark, int scale) {
  const auto place = [&](point corner) {
    return point{(mark.at.x + corner.x) * scale, (mark.at.y + corner.y) * scale};
  };
  std::vector<edge> edges;
  for (const auto& polygon : mark.polygons) {
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      edges.push_back({place(polygon[i]), place(polygon[(i + 1) % polygon.size()])});
    }
  }
  return edges;
}

std::vector<double> crossings(const std::vector<edge>& edges, double y) {
  std::vector<double> found;
  for (const auto& [from, to] : edges) {
    if ((from.y <= y) == (to.y <= y)) continue;
    found.push_back(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace

glass part_of_glass(const glass& sheet, int first_com, int count) {
  const auto keep_own = [&](auto& parts) {
    for (auto& each : parts) each.com -= first_com;
    const auto is_foreign = [&](const auto& each) { return each.com < 0 || each.com >= count; };
    parts.erase(std::remove_if(parts.begin(), parts.end(), is_foreign), parts.end());
  };
  glass part = sheet;
  keep_own(part.areas);
  keep_own(part.icons);
  return part;
}

double overlap(int pixel, double from, double to) {
  return std::max(0.0, std::min(to, pixel + 1.0) - std::max<double>(from, pixel));
}

void rasterise(const icon& mark, int scale,
               const std::function<void(int x, int y, float coverage)>& visit) {
  const std::vector<edge> edges = edges_in_pixels(mark, scale);
  if (edges.empty()) return;
  point least = edges.front().from;
  point most = least;
  for (const edge& side : edges) {
    least = {std::min(least.x, side.to.x), std::min(least.y, side.to.y)};
    most = {std::max(most.x, side.to.x), std::max(most.y, side.to.y)};
  }

  const int left = static_cast<int>(least.x);
  std::vector<double> row(static_cast<int>(most.x) - left + 2);
  for (int y = static_cast<int>(least.y); y < most.y; ++y) {
    std::fill(row.begin(), row.end(), 0);
    for (int scan = 0; scan < scans_per_pixel; ++scan) {
      const std::vector<double> xs = crossings(edges, y + (scan + 0.5) / scans_per_pixel);
      for (std::size_t i = 0; i + 1 < xs.size(); i += 2) {
        for (int x = std::max(left, static_cast<int>(xs[i])); x < xs[i + 1]; ++x) {
          row[x - left] += overlap(x, xs[i], xs[i + 1]) / scans_per_pixel;
        }
      }
    }
    for (int x = left; x < most.x; ++x) {
      if (row[x - left] > 0) visit(x, y, static_cast<float>(row[x - left]));
    }
  }
}

}  // namespace lcdvp::detail
