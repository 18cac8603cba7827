#pragma once

#include <vector>

#include <lcdvp/glass.hpp>

namespace lcdvp::detail {

/// A first-order lag on V². Its speed depends on how dark the dot is, not on which way it moves:
/// that would rectify the ripple of frame-rate greys, and shift them from their RMS.
class response {
 public:
  explicit response(const liquid_crystal& material) : material_{material} {}

  void set_material(const liquid_crystal& material) { material_ = material; }
  void resize(std::size_t dots) { squares_.assign(dots, 0); }

  /// Follows for `time` the drive whose integrals of V² over `summed` are each column's plus each
  /// dot's correction.
  void follow(const std::vector<float>& columns, const std::vector<float>& corrections,
              picoseconds summed, picoseconds time);

  const std::vector<float>& squares() const { return squares_; }

 private:
  liquid_crystal material_;
  std::vector<float> squares_;
};

}  // namespace lcdvp::detail
