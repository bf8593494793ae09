#pragma once

#include "geometry/mesh_parameters.h"

namespace bora::internal
{
/// The section `Boundary`.
struct BoundaryParameters
{
  void declare(const ParameterSection &section);

  /// Why the parameter at @p path has no effect, or "".
  std::string reason_to_ignore(const std::string &path, const Domain &domain) const;

  /// The width in m of the relaxation zone, unless the wind needs a wider one. The air has that @p depth.
  double least_zone_width(const MeshParameters &mesh, int nodes_per_cell, double depth) const;

  /// Whether the parent is a parameter file, which is to be run first.
  bool is_chained() const;

  std::string parent;
  double start = 0;
  double zone_width = 0;
  double nudging_time = 0;
  double nudging_wavelength = 1e6;

  /// In a chain: where the parent has run, once it has.
  std::string chained_folder;
  bool is_only_checked = false; ///< Whether a chain's parent need not have run.
};
} // namespace bora::internal
