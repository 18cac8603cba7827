// The messages to and from one of Renode's machines. Both ways, they travel in batches.
#pragma once

#include <cstring>
#include <optional>

#include "platform/machines/renode/messages.hpp"
#include "platform/machines/renode/renode_process.hpp"

namespace lcdvp::platform::renode {

class machine_line {
 public:
  machine_line(renode_process& process, std::size_t machine)
      : process_{process}, machine_{machine} {}

  /// A command leaves when a report is next waited for.
  void send(const command& next, const std::vector<std::uint8_t>& bytes = {}) {
    outgoing_.append(reinterpret_cast<const char*>(&next), sizeof next);
    outgoing_.append(bytes.begin(), bytes.end());
  }

  /// The bytes last until the next call.
  std::pair<report_header, std::string_view> receive() {
    if (!outgoing_.empty()) process_.send(machine_, outgoing_);
    outgoing_.clear();
    report_header head{};
    std::memcpy(&head, take(sizeof head), sizeof head);
    return {head, {take(head.byte_count), head.byte_count}};
  }

  std::optional<std::uint32_t> ask(const command& question) try {
    send(question);
    const report_header head = receive().first;
    return head.what == report::answer && head.b != 0 ? std::optional{head.a} : std::nullopt;
  } catch (const renode_stopped&) {
    return std::nullopt;
  }

 private:
  const char* take(std::size_t count) {
    if (end_ - next_ < count) {
      std::memmove(incoming_.data(), incoming_.data() + next_, end_ - next_);
      end_ -= next_;
      next_ = 0;
      while (end_ < count)
        end_ += process_.receive(machine_, incoming_.data() + end_, incoming_.size() - end_);
    }
    next_ += count;
    return incoming_.data() + next_ - count;
  }

  renode_process& process_;
  std::size_t machine_;
  std::string outgoing_;
  std::vector<char> incoming_ = std::vector<char>(1 << 17);
  std::size_t next_ = 0;
  std::size_t end_ = 0;
};

}  // namespace lcdvp::platform::renode
