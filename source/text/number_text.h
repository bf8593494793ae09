#pragma once

#include <array>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace bora::internal
{
/// The fewest digits that read back as exactly @p value.
inline std::string shortest_digits(double value)
{
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

/// The number with which @p characters begins, if any.
template <typename Number>
std::optional<Number> leading_number(std::string_view characters)
{
  Number value{};
  if (std::from_chars(characters.data(), characters.data() + characters.size(), value).ec != std::errc())
    return std::nullopt;
  return value;
}

inline std::string zero_padded(unsigned value, std::size_t width)
{
  const std::string digits = std::to_string(value);
  return std::string(digits.size() < width ? width - digits.size() : 0, '0') + digits;
}

/// The first number in @p name, if @p name is @p prefix followed by @p pattern. In the pattern, `#`
/// stands for a run of digits.
inline std::optional<unsigned> number_in_name(std::string_view name, std::string_view prefix,
                                              std::string_view pattern)
{
  if (name.substr(0, prefix.size()) != prefix)
    return std::nullopt;
  name.remove_prefix(prefix.size());
  std::string shape;
  for (const char letter : name) {
    if (letter == '#')
      return std::nullopt;
    if (letter < '0' || letter > '9')
      shape += letter;
    else if (shape.empty() || shape.back() != '#')
      shape += '#';
  }
  return shape == pattern ? leading_number<unsigned>(name.substr(pattern.find('#'))) : std::nullopt;
}
} // namespace bora::internal
