// The line to one GDB: a port of the loopback address, or standard input and output.
#pragma once

#include <chrono>
#include <deque>

#include "platform/hosts/firmware/gdb/gdb_packets.hpp"

namespace lcdvp::platform {

class gdb_connection {
 public:
  /// `where` is a port, 0 for any free one, or "-". With "-", all else that is printed goes to
  /// standard error. Throws input_error.
  explicit gdb_connection(const std::string& where);
  ~gdb_connection();
  gdb_connection(const gdb_connection&) = delete;
  gdb_connection& operator=(const gdb_connection&) = delete;

  /// 0 on standard input and output.
  int port() const { return port_; }

  /// Takes what has arrived, and waits up to `patience` if nothing has.
  void listen(std::chrono::milliseconds patience);
  /// While a slow machine starts, a call each second keeps GDB from giving up on its answer.
  void keep_waiting();
  std::optional<std::string> take_packet();
  /// Whether GDB has sent Ctrl-C since it was last asked.
  bool take_interrupt();
  /// GDB has gone, and there will be no other.
  bool is_closed() const { return closed_ && packets_.empty(); }

  void send(std::string_view content);
  /// Shows text in GDB, which must be waiting for a stop or for a `monitor` command.
  void print(std::string_view text);
  void hang_up();
  /// Tells a GDB that is still there how the run has ended.
  void send_exit(int status);

 private:
  void take_bytes(std::string_view bytes);
  void write_all(std::string_view bytes);

  int listener_ = -1;
  int in_ = -1;
  int out_ = -1;
  int port_ = 0;
  bool closed_ = false;
  bool interrupted_ = false;
  bool has_spoken_ = false;
  gdb_packet_reader reader_;
  std::deque<std::string> packets_;
  std::string last_sent_;
};

}  // namespace lcdvp::platform
