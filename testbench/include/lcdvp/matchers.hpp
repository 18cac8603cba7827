// GoogleTest matchers for what a display shows. A failure draws expected beside actual.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>

#include <lcdvp/display.hpp>

namespace lcdvp {

void PrintTo(const snapshot& seen, std::ostream* out);
void PrintTo(const picture& image, std::ostream* out);
void PrintTo(const violation& broken, std::ostream* out);

namespace testing {

/// Trailing blanks are ignored, and rows that are not given must be blank.
::testing::Matcher<const snapshot&> shows_text(std::vector<std::string> rows);

/// `rows` holds `#` and `.`. Its top left dot is where `com` and `seg` cross; pins count from 0.
::testing::Matcher<const snapshot&> shows_dots(int com, int seg, std::vector<std::string> rows);

/// No colour of any pixel may differ by more than `tolerance`, of 255. With LCDVP_UPDATE_GOLDEN set
/// in the environment, the matcher writes the file instead.
::testing::Matcher<const picture&> matches_png(std::filesystem::path golden, int tolerance = 2);

/// Notes and waived violations do not count.
::testing::Matcher<const std::vector<violation>&> has_no_violations();

}  // namespace testing
}  // namespace lcdvp
