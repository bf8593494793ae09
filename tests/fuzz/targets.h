#pragma once

#include <bora/base/errors.h>

#include <string>

/// Each function gives any bytes to one of Bora's parsers. It returns whether they were accepted, and throws
/// only if the parser broke a promise. contrib/fuzz runs them under libFuzzer, and the unit tests briefly.
namespace bora::fuzz
{
bool parameter_text(const std::string &bytes);
/// Numbers, durations, dates and formulas.
bool values(const std::string &bytes);
/// Terrain and station lists.
bool tables(const std::string &bytes);
bool soundings(const std::string &bytes);
/// The names, units and attributes of variables in NetCDF files.
bool labels(const std::string &bytes);
bool gmsh(const std::string &bytes);
bool checkpoints(const std::string &bytes);

inline void require(bool holds, const char *promise)
{
  if (!holds)
    throw std::logic_error(text("A parser broke its promise that ", promise, '.'));
}

template <typename Refusal = InputError, typename Read>
bool is_accepted(const Read &read)
{
  try {
    read();
    return true;
  } catch (const Refusal &) {
    return false;
  }
}
} // namespace bora::fuzz
