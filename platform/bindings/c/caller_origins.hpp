#pragma once

#include <lcdvp/lcdvp.h>

#include <array>
#include <map>

#include <lcdvp/violation.hpp>

namespace lcdvp::bindings {

class caller_origins final : public origin_source {
 public:
  void set_locator(lcdvp_locator* locate, void* context) {
    locate_ = locate;
    context_ = context;
  }

  // An id is a hash of the place, so that it means the same in a state that another device saved.
  id current_origin() override {
    if (locate_ == nullptr) return 0;
    std::array<char, 1024> where{};
    locate_(context_, where.data(), where.size());
    where.back() = '\0';
    const id which = std::hash<std::string_view>{}(where.data()) >> 2;
    places_.try_emplace(which, where.data());
    return which;
  }

  origin describe_origin(id which, picoseconds /*time*/) override {
    const auto found = places_.find(which);
    return found == places_.end() ? origin{} : origin{found->second, {}, {}};
  }

 private:
  lcdvp_locator* locate_ = nullptr;
  void* context_ = nullptr;
  std::map<id, std::string> places_;
};

}  // namespace lcdvp::bindings
