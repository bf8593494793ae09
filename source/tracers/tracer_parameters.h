#pragma once

#include <bora/cases/case.h>

#include "input/field_request.h"

namespace bora::internal
{
/// The subsection of `Tracers` that has a tracer's name.
struct TracerDefinition
{
  void declare(const ParameterSection &section);

  /// The path of one of its parameters.
  std::string path(const std::string &parameter) const { return "Tracers/" + name + "/" + parameter; }

  /// What to read, once the case is initialized.
  FieldRequest request() const;

  std::string name;
  std::string formula;
  std::string shape;
  FieldRequest input{"", "", Quantity::any, usual_level};
  std::string date;
  bool follows_date = true;
  bool follows_level = true;
  const StartFromFile *start = nullptr; ///< The case, if it starts from a file.
  std::string source;
  double decay_time = 0;
  std::string units = "1";
};

/// The section `Tracers`.
struct TracerParameters
{
  void declare(const ParameterSection &section);

  /// Declares a subsection for each name, once the names are read. Throws InputError on a bad one, with a
  /// message that begins with @p origin.
  void declare_each(const ParameterSection &section, const std::string &origin);

  /// Why the parameter at @p path, if it is of this section, has no effect; or "".
  std::string reason_to_ignore(const std::string &path) const;

  /// The list of names, with those of @p more that it lacks.
  std::string names_with(const std::vector<std::string> &more) const;

  /// Lets the tracers' files follow the date and level of the case, where the user has chosen no others.
  void follow(const Case &selected_case, Parameters &parameters);

  std::string names;
  bool limiter = true;
  bool mass_fixer = true;
  std::vector<TracerDefinition> definitions;
};
} // namespace bora::internal
