// A test opens a page in Chromium, and drives it through the DevTools protocol on a pair of pipes.
#pragma once

#include <sys/socket.h>

#include <nlohmann/json.hpp>

#include "testbench/tests/support/background.hpp"

namespace lcdvp::testing {

class browser {
 public:
  using json = nlohmann::json;

  explicit browser(const workspace& folder) : folder_{folder}, chromium_{folder, command()} {
    close(ends_[1]);
    const json target = call("Target.createTarget", {{"url", "about:blank"}});
    session_ = call("Target.attachToTarget",
                    {{"targetId", target["targetId"]}, {"flatten", true}})["sessionId"];
    for (const char* each : {"Page.enable", "Runtime.enable", "Log.enable", "Network.enable"})
      call(each, json::object());
  }
  ~browser() { close(ends_[0]); }
  browser(const browser&) = delete;
  browser& operator=(const browser&) = delete;

  void open(const std::string& file, int width = 1200) {
    call("Emulation.setDeviceMetricsOverride",
         {{"width", width}, {"height", 800}, {"deviceScaleFactor", 1}, {"mobile", false}});
    loaded_ = false;
    call("Page.navigate", {{"url", "file://" + folder_.path(file).string()}});
    while (!loaded_) receive();
  }
  /// Leaves the page and comes back, by loading it again as a browser does with a file.
  void leave_and_go_back() {
    loaded_ = false;
    call("Page.navigate", {{"url", "about:blank"}});
    while (!loaded_) receive();
    const json history = call("Page.getNavigationHistory", json::object());
    loaded_ = false;
    call("Page.navigateToHistoryEntry",
         {{"entryId", history["entries"][history["currentIndex"].get<int>() - 1]["id"]}});
    while (!loaded_) receive();
  }
  json evaluate(const std::string& code) {
    const json answer = call("Runtime.evaluate", {{"expression", code}, {"returnByValue", true}});
    if (answer.contains("exceptionDetails")) throw std::runtime_error{answer.dump()};
    return answer["result"].value("value", json{});
  }
  std::string text_of(const std::string& selector) {
    return evaluate("document.querySelector('" + selector + "').textContent");
  }
  std::vector<std::string> texts_of(const std::string& selector) {
    return evaluate("[...document.querySelectorAll('" + selector + "')].map(e => e.textContent)");
  }
  /// Whether all of the element is in the window, and no box that scrolls cuts off its corners.
  bool shows(const std::string& selector) {
    return evaluate("{ const seen = document.querySelector('" + selector + R"(');
      const box = seen.getBoundingClientRect();
      const holds = (outer) => box.left >= outer.left - 1 && box.right <= outer.right + 1 &&
                               box.top >= outer.top - 1 && box.bottom <= outer.bottom + 1;
      let all = box.height > 0 && holds({left: 0, top: 0, right: innerWidth, bottom: innerHeight});
      for (let up = seen.parentElement; up; up = up.parentElement)
        all &&= getComputedStyle(up).overflowY === 'visible' || holds(up.getBoundingClientRect());
      all })");
  }
  void click(const std::string& selector, int place = 0) {
    evaluate("document.querySelectorAll('" + selector + "')[" + std::to_string(place) +
             "].click()");
  }
  void focus(const std::string& selector) {
    evaluate("document.querySelector('" + selector + "').focus()");
  }
  void type(const std::string& text) { call("Input.insertText", {{"text", text}}); }
  /// `code` is the key's Windows code, which the browser's own controls go by.
  void press(const std::string& key, int code) {
    call("Input.dispatchKeyEvent", {{"type", "keyDown"},
                                    {"key", key},
                                    {"windowsVirtualKeyCode", code},
                                    {"text", key == "Enter" ? "\r" : ""}});
    call("Input.dispatchKeyEvent",
         {{"type", "keyUp"}, {"key", key}, {"windowsVirtualKeyCode", code}});
  }

  std::vector<std::string> messages;  ///< All console messages and uncaught exceptions.
  std::vector<std::string> requests;

 private:
  std::vector<std::string> command() {
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends_);
    fcntl(ends_[0], F_SETFD, FD_CLOEXEC);
    const std::string end = std::to_string(ends_[1]);
    std::vector<std::string> all{"bash",
                                 "-c",
                                 "exec chromium \"$@\" 3<&" + end + " 4>&" + end,
                                 "chromium",
                                 "--headless",
                                 "--remote-debugging-pipe",
                                 "--disable-gpu",
                                 "--disable-back-forward-cache",
                                 "--disable-quic",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--user-data-dir=" + folder_.path("../profile").string()};
    // Chromium's sandbox does not work for root.
    if (geteuid() == 0) all.emplace_back("--no-sandbox");
    return all;
  }

  json call(const std::string& method, const json& parameters) {
    json request{{"id", ++last_id_}, {"method", method}, {"params", parameters}};
    if (!session_.empty()) request["sessionId"] = session_;
    const std::string bytes = request.dump();
    send(ends_[0], bytes.c_str(), bytes.size() + 1, MSG_NOSIGNAL);
    json answer;
    while ((answer = receive()).value("id", 0) != last_id_) continue;
    if (answer.contains("error")) throw std::runtime_error{answer.dump()};
    return answer["result"];
  }

  json receive() {
    while (unread_.find('\0') == std::string::npos) {
      char bytes[4096];
      const ssize_t count = recv(ends_[0], bytes, sizeof bytes, 0);
      if (count <= 0) throw std::runtime_error{"Chromium has ended: " + chromium_.errors()};
      unread_.append(bytes, count);
    }
    json message = json::parse(unread_.substr(0, unread_.find('\0')));
    unread_.erase(0, unread_.find('\0') + 1);
    const std::string event = message.value("method", "");
    loaded_ = loaded_ || event == "Page.loadEventFired";
    if (event == "Network.requestWillBeSent")
      requests.push_back(message["params"]["request"]["url"]);
    if (event == "Runtime.exceptionThrown" || event == "Runtime.consoleAPICalled" ||
        event == "Log.entryAdded")
      messages.push_back(message.dump());
    return message;
  }

  const workspace& folder_;
  int ends_[2]{};
  background chromium_;
  std::string session_;
  std::string unread_;
  int last_id_ = 0;
  bool loaded_ = false;
};

}  // namespace lcdvp::testing
