#include "checkpoints/checkpoint_format.h"
#include "files/checksum.h"
#include "targets.h"

namespace bora::fuzz
{
bool checkpoints(const std::string &bytes)
{
  using namespace internal::checkpoint_format;
  is_accepted<std::runtime_error>([&] {
    std::string again;
    for (std::string_view rest = bytes; !rest.empty();)
      append_cell(take_cell(rest), again);
    require(again == bytes, "cells are written as they were read");
  });
  // With the right checksum, or no input would reach the parser.
  std::string manifest;
  if (!is_accepted<std::runtime_error>(
          [&] { manifest = encode_manifest(decode_manifest(internal::sealed(bytes), "manifest")); }))
    return false;
  require(encode_manifest(decode_manifest(manifest, "manifest")) == manifest,
          "a manifest is read back as it was written");
  return true;
}
} // namespace bora::fuzz
