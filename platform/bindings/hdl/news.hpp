// The violations and words that a testbench hears of, one at a time.
#pragma once

#include <lcdvp/lcdvp.h>

#include <deque>
#include <map>
#include <string>

namespace lcdvp::hdl {

/// Defined by each simulator's library, so that the text goes where that simulator's own does.
void print(const std::string& text);

class news {
 public:
  enum kind { violation = 1, word = 2 };
  struct item {
    kind what;
    std::map<std::string, std::string> texts;
    std::map<std::string, int> values;
  };

  /// With `trace`, each word is printed after the `place`.
  news(lcdvp_device* lcd, std::string place, bool trace);
  news(const news&) = delete;
  news& operator=(const news&) = delete;

  void watch_words();
  /// Counts each occurrence of an error that is not waived.
  int errors() const { return errors_; }
  /// Changes whenever an item comes.
  int heard() const { return heard_; }
  /// Makes the oldest item the latest of its kind, and returns that kind, or else 0.
  int take();
  /// Both throw std::runtime_error if the latest item of that kind has no such field.
  const std::string& text(kind what, const std::string& field) const;
  int value(kind what, const std::string& field) const;

 private:
  void listen_to_words();
  void hear(const lcdvp_violation& broken);
  void hear(const lcdvp_word& seen);
  void add(item another);
  const item& latest(kind what) const;

  lcdvp_device* lcd_;
  std::string place_;
  bool trace_, watches_words_ = false;
  int errors_ = 0, heard_ = 0;
  std::deque<item> waiting_;
  std::map<kind, item> latest_;
};

}  // namespace lcdvp::hdl
