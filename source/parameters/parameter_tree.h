#pragma once

#include "parameters/assignments.h"

// Parameters as JSON or XML, the two other formats of deal.II's ParameterHandler.
namespace bora::internal
{
/// Whether @p content begins as JSON or XML does, and no `.prm` file can.
bool is_parameter_tree(const std::string &content);

/// Takes plain values, and the entries that ParameterHandler::print_parameters writes. Throws InputError.
Assignments read_parameter_tree(const std::string &content, const Origin &origin);

/// ParameterHandler writes a character that is no letter or digit as '_' and two hexadecimal digits. A @p tag
/// that it cannot have written is returned as it is.
std::string name_from_tag(const std::string &tag);
} // namespace bora::internal
