#include "formats/grib_message.h"

#include <bora/base/errors.h>

#include "files/input_file.h"
#include "formats/stored_field.h"

#include <eccodes.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <string_view>

namespace bora::internal
{
namespace
{
constexpr std::string_view closing = "7777";

/// Keeps ecCodes from printing, and from ending the process over a damaged message.
codes_context *quiet_context()
{
  static codes_context *const context = [] {
    codes_set_codes_assertion_failed_proc([](const char *message) {
      throw InputError(text("A GRIB message is damaged (ecCodes: ", message, "). Download the file again."));
    });
    codes_context_set_logging_proc(codes_context_get_default(),
                                   [](const codes_context *, int, const char *) {});
    return codes_context_get_default();
  }();
  return context;
}
} // namespace

GribMessage::GribMessage(std::vector<unsigned char> message, std::string origin)
    : bytes(std::move(message)), origin(std::move(origin)),
      handle(codes_handle_new_from_message(quiet_context(), bytes.data(), bytes.size()), codes_handle_delete)
{
  if (!handle)
    check(CODES_INVALID_MESSAGE, "sections");
}

void GribMessage::check(int status, const char *key) const
{
  if (status != CODES_SUCCESS)
    throw InputError(text(origin, ": ecCodes cannot decode its ", key, " (", codes_get_error_message(status),
                          "). If the file is damaged, download it again."));
}

bool GribMessage::has(const char *key) const
{
  int status = 0;
  return codes_is_defined(handle.get(), key) != 0 && codes_is_missing(handle.get(), key, &status) == 0;
}

long GribMessage::integer(const char *key) const
{
  long value = 0;
  check(codes_get_long(handle.get(), key, &value), key);
  return value;
}

double GribMessage::number(const char *key) const
{
  double value = 0;
  check(codes_get_double(handle.get(), key, &value), key);
  return value;
}

std::string GribMessage::word(const char *key) const
{
  std::array<char, 1024> buffer{};
  std::size_t length = buffer.size() - 1;
  return codes_get_string(handle.get(), key, buffer.data(), &length) == CODES_SUCCESS ? buffer.data() : "";
}

std::vector<double> GribMessage::numbers(const char *key) const
{
  std::size_t size = 0;
  check(codes_get_size(handle.get(), key, &size), key);
  if (static_cast<double>(size) > most_record_values)
    throw InputError(text(origin, ": a field of ", size, " values is above the limit of ", most_record_values,
                          ". Use a coarser grid."));
  std::vector<double> values(size);
  check(codes_get_double_array(handle.get(), key, values.data(), &size), key);
  values.resize(size);
  return values;
}

std::vector<double> GribMessage::values()
{
  constexpr double mark = 1e36; // The usual one, 9999, is a height.
  check(codes_set_double(handle.get(), "missingValue", mark), "missing values");
  std::vector<double> values = numbers("values");
  for (double &value : values)
    if (!(std::abs(value) < mark / 2))
      value = NAN;
  return values;
}

GribIndex::File GribIndex::open() const
{
  File file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file)
    throw InputError(
        text("Cannot open '", name, "': ", std::strerror(errno), ". Check it and its permissions."));
  return file;
}

GribIndex::GribIndex(const DataPath &path)
    : name(path.name), path(path.path), file_size(InputFile(path.path, UINTMAX_MAX).size)
{
  const File file = open();
  quiet_context();
  for (std::uint64_t end = 0;;) {
    std::size_t length = 0;
    off_t offset = 0;
    int status = fseeko(file.get(), static_cast<off_t>(end), SEEK_SET);
    std::free(wmo_read_grib_from_file_malloc(file.get(), 0, &length, &offset, &status));
    if (status == CODES_END_OF_FILE)
      break;
    const Extent message{static_cast<std::uint64_t>(offset), length};
    const bool is_word_in_heading = status == CODES_UNSUPPORTED_EDITION;
    end = message.offset + (is_word_in_heading ? 4 : length);
    if (is_word_in_heading)
      continue;
    if (status != CODES_SUCCESS)
      refuse(message.offset);
    if (read_number(file, {message.offset + 7, 1}) == 1)
      fields.push_back({message});
    else
      add_edition_2(file, message);
  }
  if (fields.empty())
    throw InputError(text(name, " holds no GRIB message. If it is an index (.idx), name the file of data."));
}

void GribIndex::refuse(std::uint64_t offset) const
{
  throw InputError(text(name, " is truncated or damaged: its GRIB data break off after ", fields.size(),
                        " whole field(s), near byte ", offset, " of ", file_size,
                        ". Copy or download it again."));
}

std::vector<unsigned char> GribIndex::read(const File &file, Extent extent) const
{
  if (extent.offset > file_size || extent.length > file_size - extent.offset)
    refuse(std::min(extent.offset, file_size));
  std::vector<unsigned char> bytes(extent.length);
  if (fseeko(file.get(), static_cast<off_t>(extent.offset), SEEK_SET) != 0 ||
      std::fread(bytes.data(), 1, bytes.size(), file.get()) != bytes.size())
    refuse(extent.offset);
  return bytes;
}

std::uint64_t GribIndex::read_number(const File &file, Extent extent) const
{
  std::uint64_t number = 0;
  for (const unsigned char byte : read(file, extent))
    number = number << 8U | byte;
  return number;
}

void GribIndex::add_edition_2(const File &file, Extent message)
{
  constexpr std::uint64_t earlier_bitmap = 254;
  Sections sections(8);
  sections[0] = {message.offset, 16};
  Extent last_bitmap;
  const std::uint64_t end = message.offset + message.length - closing.size();
  for (std::uint64_t offset = message.offset + 16; offset < end;) {
    const Extent section{offset, read_number(file, {offset, 4})};
    const std::uint64_t number = read_number(file, {offset + 4, 1});
    if (section.length < 5 || section.length > end - offset || number < 1 || number > 7)
      refuse(offset);
    sections[number] = section;
    if (const std::uint64_t indicator = read_number(file, {offset + 5, 1}); number == 6 && indicator == 0)
      last_bitmap = section;
    else if (number == 6 && indicator == earlier_bitmap)
      sections[6] = last_bitmap;
    if (number == 7) {
      for (const int needed : {1, 3, 4, 5, 6})
        if (sections[needed].length == 0)
          refuse(offset);
      fields.push_back(sections);
    }
    offset += section.length;
  }
}

GribMessage GribIndex::assemble(std::size_t index, bool with_values) const
{
  const File file = open();
  const Sections &sections = fields[index];
  const std::string origin = text(name, ", field ", index + 1);
  if (sections.size() == 1)
    return {read(file, sections[0]), origin};
  std::vector<unsigned char> bytes;
  for (std::size_t s = 0; s < (with_values ? 8 : 6); ++s) {
    const std::vector<unsigned char> section = read(file, sections[s]);
    bytes.insert(bytes.end(), section.begin(), section.end());
  }
  if (!with_values)
    bytes.insert(bytes.end(), {0, 0, 0, 6, 6, 255, 0, 0, 0, 5, 7}); // No bitmap, and no data.
  bytes.insert(bytes.end(), closing.begin(), closing.end());
  for (std::size_t i = 0; i < 8; ++i)
    bytes[15 - i] = static_cast<unsigned char>(bytes.size() >> (8 * i));
  return {std::move(bytes), origin};
}
} // namespace bora::internal
