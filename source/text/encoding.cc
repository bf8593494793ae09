#include "text/encoding.h"

#include <bora/base/errors.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <rapidjson/encodedstream.h>
#include <rapidjson/stringbuffer.h>

namespace bora::internal
{
std::string decoded_text(const std::string &bytes, const std::string &file)
{
  rapidjson::MemoryStream raw(bytes.data(), bytes.size());
  rapidjson::AutoUTFInputStream<unsigned, rapidjson::MemoryStream> input(raw);
  rapidjson::StringBuffer output;
  bool is_valid = true;
  while (is_valid && input.Peek() != 0)
    if (input.GetType() == rapidjson::kUTF8) // Unchecked, for comments in a code page.
      output.Put(static_cast<char>(input.Take()));
    else
      is_valid =
          rapidjson::Transcoder<rapidjson::AutoUTF<unsigned>, rapidjson::UTF8<>>::Transcode(input, output);
  if (!is_valid || raw.Tell() < bytes.size())
    throw InputError(text(file, " is not a text file, or is damaged. Give a plain text file in UTF-8."));
  return boost::replace_all_copy(boost::replace_all_copy(std::string(output.GetString()), "\r\n", "\n"), "\r",
                                 "\n");
}

bool is_utf8(const std::string &bytes)
{
  return boost::locale::conv::utf_to_utf<char>(bytes, boost::locale::conv::skip) == bytes;
}
} // namespace bora::internal
