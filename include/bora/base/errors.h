#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace bora
{
/// A fault in parameters or input files (exit status 2). The message names the cause and the remedy.
struct InputError : std::runtime_error
{
  using std::runtime_error::runtime_error;
};

/// The computation failed (exit status 3). Thrown on all ranks together.
struct NumericalError : std::runtime_error
{
  using std::runtime_error::runtime_error;
};

/// The arguments, streamed into one string.
template <typename... Parts>
std::string text(const Parts &...parts)
{
  std::ostringstream stream;
  (stream << ... << parts);
  return stream.str();
}
} // namespace bora
