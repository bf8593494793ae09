#include "parameters/parameter_syntax.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <algorithm>
#include <optional>

namespace bora::internal
{
namespace
{
constexpr auto nowhere = std::string::npos;

struct Quotation
{
  std::string content;
  std::size_t end; ///< Just after the closing quote, or `nowhere` if there is none.
};

/// The quotation with which @p words begin. A doubled closing quote stands for itself, as in Fortran.
std::optional<Quotation> leading_quotation(const std::string &words)
{
  using Marks = std::pair<std::string_view, std::string_view>;
  for (const auto &[open, close] :
       {Marks{"\"", "\""}, Marks{"'", "'"}, Marks{"\u201C", "\u201D"}, Marks{"\u2018", "\u2019"}}) {
    if (words.rfind(open, 0) != 0)
      continue;
    std::string content;
    for (std::size_t start = open.size();;) {
      const auto hit = words.find(close, start);
      if (hit == nowhere)
        return Quotation{content, nowhere};
      content.append(words, start, hit - start);
      start = hit + close.size();
      if (words.compare(start, close.size(), close) != 0)
        return Quotation{content, start};
      content += close;
      start += close.size();
    }
  }
  return std::nullopt;
}

/// Where the comment after a trimmed value begins: at the first '#' that is neither quoted nor escaped.
std::size_t comment_start(const std::string &value)
{
  const auto quotation = leading_quotation(value);
  auto hit = value.find('#', quotation ? quotation->end : 0);
  while (hit != nowhere && hit > 0 && value[hit - 1] == '\\')
    hit = value.find('#', hit + 1);
  return hit;
}

std::string read_value(const std::string &rest)
{
  const std::string value = trimmed(rest.substr(0, comment_start(rest)));
  const auto quotation = leading_quotation(value);
  if (quotation && quotation->end == nowhere)
    throw InputError(text("The quote that opens ", cited(value), " is not closed. Close it on this line."));
  return quotation && quotation->end == value.size() ? quotation->content : replaced(value, "\\#", "#");
}

/// A line, cut where the rules for quotes and comments change.
struct Parts
{
  std::string keyword;
  std::string name;
  std::optional<std::string> value; ///< With its quotes and comment.
};

Parts parts_of(const std::string &untrimmed)
{
  const std::string line = trimmed(untrimmed);
  const auto keyword_end = std::min({line.find_first_of(" \t#=\"'"), line.find("\u00A0"), line.size()});
  const std::string keyword = lower_case(line.substr(0, keyword_end));
  const std::string rest = trimmed(line.substr(keyword_end));
  if (keyword == "include")
    return {keyword, "", rest};
  if (const auto quotation = leading_quotation(rest);
      keyword == "set" && quotation && quotation->end != nowhere)
    if (const std::string after = trimmed(rest.substr(quotation->end)); after.rfind('=', 0) == 0)
      return {keyword, trimmed(quotation->content), trimmed(after.substr(1))};
  const auto name_end = rest.find_first_of("#=");
  Parts parts{keyword, trimmed(rest.substr(0, name_end)), std::nullopt};
  if (name_end != nowhere && rest[name_end] == '=')
    parts.value = trimmed(rest.substr(name_end + 1));
  return parts;
}

std::string quoted_if_needed(const std::string &words, const char *special_characters)
{
  if (words == trimmed(words) && words.find_first_of(special_characters) == nowhere &&
      !leading_quotation(words))
    return words;
  return '"' + replaced(words, "\"", "\"\"") + '"';
}
} // namespace

bool is_continued(const std::string &line)
{
  const std::string content = trimmed(line);
  if (content.empty() || content.back() != '\\')
    return false;
  const auto value = parts_of(content).value;
  return (value ? comment_start(*value) : content.find('#')) == nowhere;
}

Statement read_statement(const std::string &line)
{
  const auto [keyword, name, value] = parts_of(line);
  if (keyword.empty() && name.empty() && !value)
    return {};
  if (keyword == "set" && !name.empty() && value)
    return {Statement::set, name, read_value(*value)};
  if (keyword == "subsection" && !name.empty() && !value)
    return {Statement::subsection, unquoted(name), ""};
  if (keyword == "end" && name.empty() && !value)
    return {Statement::end, "", ""};
  if (keyword == "include" && !read_value(*value).empty())
    return {Statement::include, "", read_value(*value)};
  throw InputError(
      text("Cannot read ", cited(trimmed(line)),
           ". Write 'set NAME = VALUE', 'subsection NAME', 'end', 'include FILE' or '# comment'."));
}

std::string unquoted(const std::string &value)
{
  const auto quotation = leading_quotation(value);
  return quotation && quotation->end == value.size() ? quotation->content : value;
}

std::string set_statement(const std::string &name, const std::string &value)
{
  return trimmed("set " + quoted_if_needed(name, "#=") + " = " + quoted_if_needed(value, "#\\"));
}
} // namespace bora::internal
