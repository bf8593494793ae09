#pragma once

#include "columns/columns.h"
#include "columns/level_sweeps.h"
#include "transport/advection.h"
#include "transport/transport.h"

namespace bora::internal
{
/**
 * Semi-Lagrangian transport in three dimensions: half a stage up and down, the whole stage along the levels,
 * and the other half up and down. That is of second order, and has no Courant limit.
 *
 * Along the levels it takes LevelSweeps where the mesh has them, and else the split rule on each level.
 */
class ColumnTransport
{
public:
  /// The parts of a wind.
  enum WindPart
  {
    first_component,
    second_component,
    level_rate ///< dζ/dt in m/s, at the flux levels.
  };

  /// It sweeps if there is a @p lattice.
  ColumnTransport(const Columns &columns, const TransportParameters &parameters,
                  const std::optional<Lattice> &lattice, Timings &timings);

  /// Follows a change of the space.
  void reinit();

  /// As Advection::carry().
  VolumeFields carry(const Advection<VolumeField>::WindAtTime &wind, double begin, double end,
                     const std::vector<const VolumeField *> &fields);

private:
  /// The winds at a quarter and at three quarters of a stage, and what they carry.
  struct Stage
  {
    VolumeFields early;
    VolumeFields late;
    double length;
    const std::vector<const VolumeField *> &fields;
  };

  template <typename Real>
  VolumeFields carry_by_sweeps(const Stage &stage, LevelSweeps<Real> &sweeps,
                               const LineTransport<Real> &along_lines);
  VolumeFields carry_by_split_rule(const Stage &stage);
  void carry_along_levels(const Stage &stage, VolumeFields &fields) const;
  VolumeFields unset_like(const std::vector<const VolumeField *> &fields) const;

  const Columns &columns;
  Timings &timings;
  Transport split_rule;

  // It has one of these, or none.
  std::optional<LevelSweeps<double>> double_sweeps;
  std::optional<LevelSweeps<float>> single_sweeps;
};
} // namespace bora::internal
