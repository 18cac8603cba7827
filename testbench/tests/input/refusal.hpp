// Checks tables of bad input against the messages that they must give.
#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "platform/input/input_error.hpp"

namespace lcdvp::testing {

struct refusal {
  std::string input;
  std::string message;  ///< The error must contain this text.
};

template <class Reader>
void expect_refusals(Reader read, const std::vector<refusal>& cases) {
  for (const refusal& each : cases) {
    try {
      read(each.input);
      ADD_FAILURE() << "accepted: " << platform::printable(each.input);
    } catch (const platform::input_error& error) {
      EXPECT_THAT(error.what(), ::testing::HasSubstr(each.message));
    }
  }
}

}  // namespace lcdvp::testing
