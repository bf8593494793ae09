#pragma once

#include "columns/cartesian_wind.h"
#include "columns/columns.h"

namespace bora::internal
{
inline bool has_polar_rows(const MeshParameters &mesh)
{
  return mesh.type == MeshParameters::Type::longitude_latitude || mesh.type == MeshParameters::Type::reduced;
}

/**
 * Beside a pole, a cell's parallels are far shorter than its meridians. Air that crosses the pole leaves
 * noise there, at lengths that the mesh cannot hold anywhere else. So each parallel of nodes drops its finest
 * Legendre modes. Meridians keep their degree, and a zonal flow stays as it is. Valid until the space
 * changes.
 */
class PolarFilter
{
public:
  /// For cells whose first reference direction points east. Collective.
  explicit PolarFilter(const Columns &columns) : columns(columns), cartesian(columns) {}

  void apply(VolumeField &scalar) const { scalar.add(-1, noise_in(scalar)); }

  /// Filters the Cartesian components, which are smooth across a pole.
  void apply(VolumeField &u, VolumeField &v) const;

private:
  VolumeField noise_in(const VolumeField &field) const;

  const Columns &columns;
  CartesianWind<double> cartesian;
};
} // namespace bora::internal
