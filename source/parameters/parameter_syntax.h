#pragma once

#include <string>

// The syntax of one line of a parameter file.
namespace bora::internal
{
struct Statement
{
  enum Kind
  {
    blank,
    set,
    subsection,
    end,
    include
  };
  Kind kind = blank;
  std::string name;  ///< Of the parameter or subsection.
  std::string value; ///< Of the parameter, or the file to include.
};

/// Whether @p line ends with a backslash that is not part of a comment.
bool is_continued(const std::string &line);

/// Throws InputError with the cause and the remedy; the caller adds the place.
Statement read_statement(const std::string &line);

/// @p value without the quotes around it, if it has any.
std::string unquoted(const std::string &value);

/// The line from which @p name and @p value are read back unchanged.
std::string set_statement(const std::string &name, const std::string &value);
} // namespace bora::internal
