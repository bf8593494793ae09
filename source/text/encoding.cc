#include "text/encoding.h"

#include <bora/base/errors.h>

#include <iconv.h>

#include <cstdint>
#include <optional>
#include <string_view>

namespace bora::internal
{
namespace
{
using namespace std::string_view_literals;

std::optional<std::string> converted(std::string bytes, const char *from, const char *to)
{
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw std::runtime_error(text("This system cannot convert text from ", from, " to ", to, "."));
  std::string result(2 * bytes.size(), '\0');
  char *in = bytes.data();
  char *out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0)
    return std::nullopt;
  result.resize(result.size() - out_left);
  return result;
}

/// The name of the encoding if it is a wide one, or else null.
const char *wide_encoding(std::string_view bytes)
{
  // The order matters: the first mark begins with the third.
  for (const auto &[mark, name] : {std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                   {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                   {"\xFF\xFE"sv, "UTF-16LE"},
                                   {"\xFE\xFF"sv, "UTF-16BE"}})
    if (bytes.substr(0, mark.size()) == mark)
      return name;
  // With no mark, the zero byte of a first ASCII character tells.
  if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'))
    return bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE";
  return nullptr;
}

std::string with_plain_line_ends(std::string_view content)
{
  std::string result;
  for (std::size_t i = 0; i < content.size(); ++i)
    if (content[i] != '\r')
      result += content[i];
    else if (content.substr(i + 1, 1) != "\n")
      result += '\n';
  return result;
}
} // namespace

std::string decoded_text(const std::string &bytes, const std::string &file)
{
  const char *encoding = wide_encoding(bytes);
  const auto content = encoding ? converted(bytes, encoding, "UTF-8") : bytes;
  if (!content || content->find('\0') != std::string::npos)
    throw InputError(text(file, " is not a text file, or is damaged. Give a plain text file in UTF-8."));
  constexpr auto mark = "\xEF\xBB\xBF"sv;
  std::string_view view = *content;
  if (view.substr(0, mark.size()) == mark)
    view.remove_prefix(mark.size());
  return with_plain_line_ends(view);
}

bool is_utf8(const std::string &bytes)
{
  return converted(bytes, "UTF-8", "UTF-16LE").has_value();
}
} // namespace bora::internal
