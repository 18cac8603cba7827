#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

namespace lcdvp::detail {

/// A listener may add or remove listeners while it is being called.
template <class... Arguments>
class listeners {
 public:
  using listener = std::function<void(Arguments...)>;

  /// An empty function removes all the listeners instead.
  void add(listener another) {
    if (!another) return all_.reset();
    auto longer = all_ ? std::make_shared<list>(*all_) : std::make_shared<list>();
    longer->push_back(std::make_shared<listener>(std::move(another)));
    all_ = std::move(longer);
  }

  explicit operator bool() const { return all_ != nullptr; }

  void operator()(Arguments... arguments) const {
    const std::shared_ptr<const list> current = all_;
    if (!current) return;
    for (const auto& each : *current) (*each)(arguments...);
  }

 private:
  using list = std::vector<std::shared_ptr<listener>>;

  std::shared_ptr<const list> all_;
};

}  // namespace lcdvp::detail
