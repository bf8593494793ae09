#pragma once

#include <bora/base/errors.h>

#include "formats/stored_field.h"
#include "input/field_request.h"

namespace bora::internal
{
using DataFiles = std::vector<std::shared_ptr<const DataFile>>;

/// The files that some @p names stand for; see find_data().
DataFiles open_data_files(const std::vector<std::string> &names);

/// The names of the files, and of the fields in them, for messages.
std::string file_names(const DataFiles &files);
std::string field_names(const DataFiles &files);

/// Which of the variables in some files are what a request describes. It reads no values.
struct FieldSearch
{
  FieldSearch() = default;
  FieldSearch(const DataFiles &files, const FieldRequest &request);

  StoredFields parts;
  std::string unsuitable;   ///< The message about the likeliest variable that is no part.
  std::string member_fault; ///< Why the parts are not of the one member that is wanted, or "".

private:
  void add_parts(const DataFile &file, const FieldRequest &request);
  void choose_member(const FieldRequest &request);
};

/// Whether a variable's @p standard_name, if it has one, is among those of a @p quantity.
bool fits_standard_name(const std::string &standard_name, Quantity quantity);

/// A list for a message, with the middle of a long one left out.
template <typename Item>
std::string listed(const std::vector<Item> &items)
{
  constexpr std::size_t most = 60;
  std::ostringstream list;
  list.precision(10);
  for (std::size_t i = 0; i < items.size(); ++i)
    if (i < most || i + 1 == items.size())
      list << (i == 0 ? "" : i > most ? " ... " : ", ") << items[i];
  return list.str();
}
} // namespace bora::internal
