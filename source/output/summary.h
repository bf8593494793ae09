#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

namespace bora::internal
{
/// The figures of a run, as nested JSON objects whose keys keep the order in which they were first set.
class Summary
{
public:
  /// The keys from the top down, such as {"errors", "h", "l2"}.
  using Keys = std::initializer_list<std::string>;

  /// Takes a number, an integer, a truth value, a text or texts. JSON has no NaN or infinity: they become
  /// null.
  template <typename Value>
  void set(Keys keys, const Value &value)
  {
    if constexpr (std::is_integral_v<Value> && !std::is_same_v<Value, bool>)
      entries.push_back({keys, static_cast<std::int64_t>(value)});
    else
      entries.push_back({keys, value});
  }

  void write(const std::filesystem::path &path) const;

private:
  struct Entry
  {
    std::vector<std::string> keys;
    std::variant<double, std::int64_t, bool, std::string, std::vector<std::string>> value;
  };

  std::vector<Entry> entries;
};
} // namespace bora::internal
