#include "files/checksum.h"

#include "text/number_text.h"

#include <boost/crc.hpp>

namespace bora::internal
{
std::uint32_t checksum(std::string_view bytes)
{
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

std::string sealed(const std::string &contents)
{
  return contents + "\n# Checksum of the text above: " + zero_padded(checksum(contents), 10) + "\n";
}

std::optional<std::string> unsealed(const std::string &file)
{
  const std::size_t seal_size = sealed("").size();
  if (file.size() < seal_size)
    return std::nullopt;
  std::string contents = file.substr(0, file.size() - seal_size);
  if (sealed(contents) != file)
    return std::nullopt;
  return contents;
}
} // namespace bora::internal
