#include "platform/hosts/firmware/gdb/gdb_connection.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <utility>

#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/session/stop.hpp"

namespace lcdvp::platform {
namespace {

constexpr int enabled = 1;
// GDB waits for each answer, so only a faulty client has more than one packet waiting.
constexpr std::size_t most_waiting_packets = 1000;

void close_descriptor(int& descriptor) {
  if (descriptor >= 0) close(std::exchange(descriptor, -1));
}

bool is_ready(int descriptor, short event, std::chrono::milliseconds patience) {
  pollfd request{descriptor, event, 0};
  return poll(&request, 1, static_cast<int>(patience.count())) > 0;
}

}  // namespace

gdb_connection::gdb_connection(const std::string& where) {
  if (where == "-") {
    std::fflush(stdout);
    in_ = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    out_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    return;
  }
  if (where.empty() || where.find_first_not_of("0123456789") != std::string::npos) {
    throw input_error{in_quotes(where) +
                      " is not a port, as in 3333, or -; lcdvp listens on loopback only"};
  }
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons(static_cast<std::uint16_t>(parse_count(where, 0, UINT16_MAX)));
  auto* const any_address = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  listener_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  setsockopt(listener_, SOL_SOCKET, SO_REUSEADDR, &enabled, sizeof enabled);
  if (bind(listener_, any_address, size) != 0 || ::listen(listener_, 1) != 0 ||
      getsockname(listener_, any_address, &size) != 0) {
    const std::string cause = std::strerror(errno);
    close_descriptor(listener_);
    throw input_error{fmt::format("cannot listen on port {}: {}", where, cause)};
  }
  port_ = ntohs(address.sin_port);
}

gdb_connection::~gdb_connection() { hang_up(); }

void gdb_connection::hang_up() {
  for (int* each : {&listener_, &in_, &out_}) close_descriptor(*each);
  closed_ = true;
}

void gdb_connection::listen(std::chrono::milliseconds patience) {
  if (closed_ || !is_ready(in_ >= 0 ? in_ : listener_, POLLIN, patience)) return;
  if (in_ < 0) {
    in_ = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC);
    setsockopt(in_, IPPROTO_TCP, TCP_NODELAY, &enabled, sizeof enabled);
    out_ = fcntl(in_, F_DUPFD_CLOEXEC, 0);
    return;
  }
  char bytes[1024];
  const ssize_t count = read(in_, bytes, sizeof bytes);
  if (count > 0) return take_bytes({bytes, static_cast<std::size_t>(count)});
  // A client that sent no packet, such as a script that waits for the port to open, was not GDB.
  if (has_spoken_ || listener_ < 0) {
    close_descriptor(in_);
    closed_ = true;
  } else {
    for (int* each : {&in_, &out_}) close_descriptor(*each);
    reader_ = {};
  }
}

// GDB skips a byte that is outside a packet, and starts its time-out again.
void gdb_connection::keep_waiting() {
  listen({});
  if (has_spoken_) write_all(" ");
}

void gdb_connection::take_bytes(std::string_view bytes) {
  using found = gdb_packet_reader::found;
  for (const char each : bytes) {
    const found what = reader_.take(each);
    if (what == found::interrupt) interrupted_ = true;
    if (what == found::repeat_request) write_all(last_sent_);
    if (what != found::packet && what != found::bad_packet) continue;
    const bool taken = what == found::packet && packets_.size() < most_waiting_packets;
    write_all(taken ? "+" : "-");
    if (taken) packets_.push_back(reader_.packet());
    has_spoken_ = has_spoken_ || taken;
  }
}

std::optional<std::string> gdb_connection::take_packet() {
  if (packets_.empty()) return std::nullopt;
  std::string first = std::move(packets_.front());
  packets_.pop_front();
  return first;
}

bool gdb_connection::take_interrupt() { return std::exchange(interrupted_, false); }

void gdb_connection::send(std::string_view content) {
  write_all(last_sent_ = framed_for_gdb(content));
}

void gdb_connection::print(std::string_view text) {
  constexpr std::size_t longest = 1000;
  for (std::size_t at = 0; at < text.size(); at += longest)
    send("O" + in_hex(text.substr(at, longest)));
}

// GDB acknowledges the last packet, and reports a broken line if it cannot.
void gdb_connection::send_exit(int status) {
  if (!has_spoken_ || closed_) return;
  send(fmt::format("W{:02x}", status));
  listen(std::chrono::seconds{1});
  hang_up();
}

// A line that is closed shows at the next read. One that is full must not keep Ctrl-C waiting.
void gdb_connection::write_all(std::string_view bytes) {
  while (!bytes.empty() && out_ >= 0) {
    if (!is_ready(out_, POLLOUT, std::chrono::milliseconds{100})) {
      if (requested_stop != stop_cause::none) return;
      continue;
    }
    const std::size_t size = std::min<std::size_t>(bytes.size(), 512);
    ssize_t count = ::send(out_, bytes.data(), size, MSG_NOSIGNAL);
    if (count < 0 && errno == ENOTSOCK) count = write(out_, bytes.data(), size);
    if (count <= 0) return;
    bytes.remove_prefix(count);
  }
}

}  // namespace lcdvp::platform
