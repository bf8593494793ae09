#pragma once

#include <bora/equations/reference_atmosphere.h>

namespace bora::internal
{
/// In m.
struct SliceExtent
{
  double width;
  double height;
};

/// The section `Slice`.
struct SliceParameters
{
  void declare(const ParameterSection &section);

  /// Throws InputError if the settings do not fit the domain.
  void validate(const SliceExtent &extent) const;

  /// Why the parameter at @p path has no effect, or "".
  std::string reason_to_ignore(const std::string &path) const;

  /// The sponges' rate in 1/s.
  double damping(const SliceExtent &extent, double x, double z) const;

  ReferenceAtmosphere reference;
  double viscosity = 0;
  bool limiter = false;
  double sponge_depth = 0;
  double sponge_width = 0;
  double sponge_rate = 0.03;
};
} // namespace bora::internal
