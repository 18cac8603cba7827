#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::platform {

/// The program prints `what()` and exits with status 2, as it does for std::invalid_argument.
class input_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  /// The message is "file:line: cause".
  input_error(std::string_view file, int line, std::string_view cause);
};

/// Makes a user's text safe for a terminal. Escapes control characters and bytes that are not
/// UTF-8, and cuts a long text short.
std::string printable(std::string_view text);
std::string in_quotes(std::string_view text);

/// The message is "unknown KIND 'given'; did you mean 'nearest'? Choose from a, b, c".
std::string unknown_choice(std::string_view kind, std::string_view given,
                           const std::vector<std::string>& choices);

/// Returns the position of `given` among `choices`, in any letter case. If it is not there, throws
/// input_error with the message of `unknown_choice`.
std::size_t choose(std::string_view kind, std::string_view given,
                   const std::vector<std::string>& choices);

template <class Rows>
std::vector<std::string> names_of(const Rows& rows) {
  std::vector<std::string> names;
  names.reserve(std::size(rows));
  for (const auto& row : rows) names.emplace_back(row.name);
  return names;
}

/// Returns `action()`, and puts "place: " before the message of any error in the input.
template <class Action>
auto with_location(const std::string& place, Action&& action) -> decltype(action()) {
  try {
    return action();
  } catch (const input_error& error) {
    throw input_error(place + ": " + error.what());
  } catch (const std::invalid_argument& error) {
    throw input_error(place + ": " + error.what());
  }
}

/// Puts "file:line: " before the message.
template <class Action>
auto with_location(const std::string& file, int line, Action&& action) -> decltype(action()) {
  return with_location(file + ':' + std::to_string(line), action);
}

}  // namespace lcdvp::platform
