#pragma once

#include <bora/base/constants.h>
#include <bora/base/parameters.h>

namespace bora::internal
{
/// The section `Time`.
struct TimeParameters
{
  enum class Method
  {
    tr_bdf2,
    crank_nicolson,
    explicit_runge_kutta
  };

  void declare(const ParameterSection &section);

  /// Throws InputError if the settings contradict each other.
  void validate() const;

  /// Why the parameter at @p path, if it is of this section, has no effect; or "".
  std::string reason_to_ignore(const std::string &path) const;

  bool controls_step() const { return error_tolerance > 0; }
  bool needs_error_estimate() const { return controls_step() || estimate_error; }

  Method method = Method::tr_bdf2;
  double step = 900;
  double end = seconds_per_day;
  double off_centring = 0.5;
  int outer_iterations = 0;
  double error_tolerance = 0;
  bool estimate_error = false;
  double min_step = 0;
  double max_step = 0;
};
} // namespace bora::internal
