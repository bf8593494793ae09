#pragma once

#include "columns/columns.h"
#include "columns/level_sweeps.h"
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

  /// The motion of a stage. The level rates of its two winds serve the two vertical halves.
  struct Stage
  {
    VolumeFields early; ///< The wind at a quarter of the stage.
    VolumeFields late;  ///< That at three quarters.
    double length;

    /// Scalars that are carried along the levels only, in place. As soon as they have arrived in the columns
    /// of a pack c, `arrived(c)` may set the late level rate there.
    VolumeFields riders = {};
    std::function<void(std::size_t c)> arrived = [](std::size_t) {};
  };

  /// It sweeps if there is a @p lattice.
  ColumnTransport(const Columns &columns, const TransportParameters &parameters,
                  const std::optional<Lattice> &lattice, Timings &timings);

  /// Follows a change of the space.
  void reinit();

  using FieldList = std::vector<const VolumeField *>;

  /// As Advection::carry().
  VolumeFields carry(Stage &stage, const FieldList &fields);

private:
  template <typename Real>
  VolumeFields carry_by_sweeps(Stage &stage, const FieldList &fields, LevelSweeps<Real> &sweeps,
                               const LineTransport<Real> &along_lines);
  VolumeFields carry_by_split_rule(Stage &stage, const FieldList &fields);
  void carry_along_levels(Stage &stage, VolumeFields &fields) const;
  VolumeFields unset_like(const FieldList &fields) const;

  const Columns &columns;
  Timings &timings;
  Transport split_rule;

  // It has one of these, or none.
  std::optional<LevelSweeps<double>> double_sweeps;
  std::optional<LevelSweeps<float>> single_sweeps;
};
} // namespace bora::internal
