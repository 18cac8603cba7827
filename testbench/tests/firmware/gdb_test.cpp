// Debugs AVR firmware with avr-gdb, and speaks the protocol wrongly by hand.
#include <netinet/in.h>
#include <sys/socket.h>

#include <fstream>
#include <random>

#include "testbench/tests/firmware/firmware_test.hpp"
#include "testbench/tests/support/background.hpp"
#include "testbench/tests/support/gdb.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;

class avr_gdb : public firmware_test {
 protected:
  void SetUp() override {
    if (!has_program(*this, "avr-gdb")) GTEST_SKIP() << "avr-gdb is missing: install gdb-avr";
    build(R"(volatile uint8_t letter = 'A', count;
    __attribute__((noinline)) void too_short(void) {
      PORTB |= _BV(PB3);
      PORTB &= ~_BV(PB3);
    }
    __attribute__((noinline)) void show(void) { hd66712_put(letter); }
    int main(void) {
      hd66712_init();
      show();
      count = 7;
      if (letter == 'A') too_short();
      if (letter == 'F') *(volatile char*)0x5000 = 0;
      for (;;) count++;
    })");
  }

  /// Waits for the program to listen, and returns its port.
  int port_of(background& program) const {
    constexpr std::string_view before = "127.0.0.1:";
    EXPECT_TRUE(eventually([&] { return program.errors().find('\n') != std::string::npos; }));
    return std::stoi(program.errors().substr(program.errors().find(before) + before.size()));
  }
};

class client {
 public:
  explicit client(int port) {
    sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
    EXPECT_EQ(connect(socket_, reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
  }
  ~client() { close(socket_); }
  client(const client&) = delete;
  client& operator=(const client&) = delete;

  void put(const std::string& bytes) const {
    send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  }
  std::string ask(const std::string& packet) const {
    unsigned sum = 0;
    for (const unsigned char each : packet) sum += each;
    put('$' + packet + '#' + "0123456789abcdef"[sum >> 4 & 15] + "0123456789abcdef"[sum & 15]);
    std::string heard;
    for (char next = 0; recv(socket_, &next, 1, 0) == 1 && next != '#';) heard += next;
    return heard.substr(heard.find('$') + 1);
  }

 private:
  int socket_ = socket(AF_INET, SOCK_STREAM, 0);
};

TEST_F(avr_gdb, stops_at_the_line_that_breaks_a_rule_and_draws_the_glass) {
  EXPECT_THAT(
      debug(*this, "avr-gdb", "", {"continue", "backtrace", "monitor screen", "stepi"}),
      AllOf(HasSubstr("PWEH is 125 ns"), ContainsRegex("#0 [^\n]*too_short \\(\\) at main.c:4"),
            ContainsRegex("#1 [^\n]*main \\(\\) at main.c:11"), HasSubstr("|A               |"),
            HasSubstr("#####")));
}

TEST_F(avr_gdb, has_breakpoints_steps_memory_and_watchpoints) {
  const std::string seen = debug(
      *this, "avr-gdb", "--time 0.2s --json r.json",
      {"break show", "continue", "print letter", "set var letter = 'B'", "finish", "watch count",
       "continue", "delete", "set $r2 = 77", "stepi", "print $r2", "continue"});
  EXPECT_THAT(
      seen, AllOf(HasSubstr("show () at main.c:6"), HasSubstr("$1 = 65"),
                  HasSubstr("New value = 7"), HasSubstr("$2 = 77"), HasSubstr("exited normally")));
  EXPECT_EQ(row(nlohmann::json::parse(read("r.json"))["runs"][0], 1), "B");
}

TEST_F(avr_gdb, stops_at_a_fault) {
  EXPECT_THAT(
      debug(*this, "avr-gdb", "",
            {"break show", "continue", "set var letter = 'F'", "continue", "continue"}),
      AllOf(HasSubstr("SIGSEGV"), HasSubstr("at main.c:12"), HasSubstr("exited with code 01")));
}

TEST_F(avr_gdb, a_run_that_it_kills_is_interrupted_and_one_that_it_leaves_is_not) {
  for (const std::string limit : {"", "--time 1s"}) {
    debug(*this, "avr-gdb", limit + " --json r.json", {"break show", "continue", "kill"});
    const auto report = nlohmann::json::parse(read("r.json")).at("runs").at(0);
    EXPECT_EQ(report["interrupted"], true) << limit;
    EXPECT_EQ(report["passed"], false) << limit;
  }
  debug(*this, "avr-gdb", "--json r.json", {"break show", "continue"});
  EXPECT_EQ(nlohmann::json::parse(read("r.json")).at("runs").at(0)["passed"], true);
}

TEST_F(avr_gdb, stopping_and_stepping_change_no_result) {
  run(1, {"--time", "0.1s"});
  const std::string alone = lcdvp({"run", "main.elf", "--time", "0.1s", "--json", "-"}).out;
  debug(*this, "avr-gdb", "--time 0.1s --json r.json",
        {"break show", "continue", "stepi 300", "shell sleep 0.2", "monitor screen", "continue",
         "continue", "continue", "continue"});
  EXPECT_EQ(read("r.json"), alone);
}

TEST_F(avr_gdb, listens_on_loopback_only_and_stops_at_ctrl_c) {
  background program{*this, {LCDVP_PROGRAM, "run", "main.elf", "--gdb", "0"}};
  const int port = port_of(program);
  std::ostringstream listening;
  listening << "0100007F:" << std::hex << std::uppercase << port << " 00000000:0000 0A";
  EXPECT_THAT(execute({"cat", "/proc/net/tcp"}).out, HasSubstr(listening.str()));
  EXPECT_THAT(lcdvp({"run", "main.elf", "--gdb", std::to_string(port)}).err,
              HasSubstr("cannot listen"));

  background gdb{*this, gdb_command("avr-gdb", "127.0.0.1:" + std::to_string(port),
                                    {"monitor stop off", "shell touch ready", "continue"})};
  ASSERT_TRUE(eventually([&] { return exists(path("ready")); }));
  std::this_thread::sleep_for(std::chrono::seconds{1});
  gdb.signal(SIGINT);
  EXPECT_THAT(gdb.wait().out, AllOf(HasSubstr("SIGINT"), HasSubstr("main.c:13")));
  EXPECT_THAT(program.wait().out, HasSubstr("FAILED at typ"));
}

TEST_F(avr_gdb, survives_malformed_packets) {
  background program{*this, {LCDVP_PROGRAM, "run", "main.elf", "--gdb", "0"}};
  const int port = port_of(program);
  client{port}.put("GET / HTTP/1.0\r\n\r\n");
  const client gdb{port};
  gdb.put("$g#00$m0,4#zz$cut off$" + std::string(100'000, 'm') + "#00");
  for (const char* packet : {"m", "m0", "m,", "mffffffff,ffffffff", "m123456789,1", "M0,2:00",
                             "M0,1:zz", "X0,5:a", "G00", "p99", "P22=00", "P", "Z0",
                             "Z2,0,ffffffff", "qRcmd,f", "qXfer:features:read:x:0,1"}) {
    EXPECT_EQ(gdb.ask(packet).substr(0, 1), "E") << packet;
  }
  std::mt19937 random{14};  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  for (int round = 0; round < 2000; ++round) {
    std::string packet(1, "mMXpPGZzq"[random() % 9]);
    for (unsigned left = random() % 12; left > 0; --left) packet += "0128f,,:=;\xFF"[random() % 11];
    gdb.ask(packet);
  }
  EXPECT_EQ(gdb.ask("M800100,2:beef"), "OK");
  EXPECT_EQ(gdb.ask("m800100,2"), "beef");
  EXPECT_TRUE(program.running());
}

TEST_F(avr_gdb, options_that_cannot_work_are_refused) {
  EXPECT_THAT(lcdvp({"run", "main.elf", "--gdb", "-", "--corner", "all"}).err,
              HasSubstr("one --corner"));
  EXPECT_THAT(lcdvp({"run", "main.elf", "--gdb", "-", "--json", "-"}).err,
              HasSubstr("--json cannot"));
  EXPECT_THAT(lcdvp({"run", "main.elf", "--gdb", "host:1"}).err, HasSubstr("loopback only"));
}

}  // namespace
}  // namespace lcdvp::testing
