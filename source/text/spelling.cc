#include "text/spelling.h"

#include "text/encoding.h"

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <array>

namespace bora::internal
{
namespace
{
// The last is a byte-order mark, which joining two files leaves in the middle.
constexpr std::array<std::string_view, 6> blanks{" ", "\t", "\n", "\r", "\u00A0", "\uFEFF"};
} // namespace

std::string replaced(std::string words, std::string_view from, std::string_view to)
{
  boost::replace_all(words, from, to);
  return words;
}

std::string joined(const std::vector<std::string> &parts, std::string_view separator)
{
  return boost::join(parts, separator);
}

std::vector<std::string> split(std::string_view words, char separator)
{
  std::vector<std::string> parts;
  boost::split(parts, words, [separator](char c) { return c == separator; });
  return parts;
}

std::string trimmed(std::string_view words)
{
  for (std::size_t before = 0; before != words.size();) {
    before = words.size();
    for (const auto blank : blanks) {
      if (words.substr(0, blank.size()) == blank)
        words.remove_prefix(blank.size());
      if (words.size() >= blank.size() && words.substr(words.size() - blank.size()) == blank)
        words.remove_suffix(blank.size());
    }
  }
  return std::string(words);
}

std::string lower_case(std::string words)
{
  boost::to_lower(words, std::locale::classic());
  return words;
}

std::string folded(const std::string &name)
{
  std::string result = lower_case(trimmed(name));
  for (const auto blank : blanks)
    result = replaced(result, blank, " ");
  result.erase(std::unique(result.begin(), result.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
               result.end());
  return replaced(replaced(result, " /", "/"), "/ ", "/");
}

int edit_distance(const std::string &first, const std::string &second)
{
  constexpr std::size_t longest = 200; // Bounds the work; no real name comes near.
  const std::string a = folded(first).substr(0, longest);
  const std::string b = folded(second).substr(0, longest);
  std::vector<std::vector<int>> cost(a.size() + 1, std::vector<int>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i)
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0)
        cost[i][j] = static_cast<int>(i + j);
      else
        cost[i][j] = std::min(
            {cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost.back().back();
}

std::string nearest_name(const std::string &name, const std::vector<std::string> &candidates)
{
  return *std::min_element(candidates.begin(), candidates.end(), [&](const auto &a, const auto &b) {
    return edit_distance(name, a) < edit_distance(name, b);
  });
}

std::string cited(const std::string &words)
{
  std::size_t length = std::min<std::size_t>(words.size(), 200);
  while (length > 0 && (words[length] & 0xC0) == 0x80) // Do not cut a UTF-8 character.
    --length;
  std::string shown = words.substr(0, length);
  const bool readable = is_utf8(shown);
  for (char &c : shown)
    if (const auto byte = static_cast<unsigned char>(c); byte < ' ' || (byte > '~' && !readable))
      c = c == '\t' ? ' ' : '?';
  return "'" + shown + (length < words.size() ? "...'" : "'");
}

std::string shell_word(const std::string &words)
{
  const bool is_plain =
      lower_case(words).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_,.") == std::string::npos;
  return is_plain ? words : "'" + replaced(words, "'", R"('\'')") + "'";
}

bool is_among(const std::string &word, std::string_view list)
{
  const std::vector<std::string> words = split(list, ' ');
  return !word.empty() && std::find(words.begin(), words.end(), word) != words.end();
}
} // namespace bora::internal
