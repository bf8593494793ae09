#pragma once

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
template <typename Real>
class ColumnTransport
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeFields = BasicVolumeFields<Real>;
  using Columns = BasicColumns<Real>;

  /// Gets the columns of the riders in pack c, and sets the `rate` dζ/dt (m/s) at their flux levels.
  using RateSetter = std::function<void(std::size_t c, Pack *const *riders, Pack *rate)>;

  /// The motion of a stage.
  struct Stage
  {
    StageWind<Real> wind;
    int n_riders;      ///< Scalars that are carried along the levels only.
    RateSetter depart; ///< For the first vertical half. It also sets the riders.
    RateSetter arrive; ///< For the second.
  };

  /// It sweeps if there is a @p lattice.
  ColumnTransport(const Columns &columns, const TransportParameters &parameters,
                  const std::optional<Lattice> &lattice, Timings &timings);

  /// Follows a change of the space.
  void reinit();

  using FieldList = std::vector<const VolumeField *>;

  /// As Advection::carry().
  VolumeFields carry(const Stage &stage, const FieldList &fields);

private:
  using ColumnWork = typename LevelSweeps<Real>::ColumnWork;

  LineTransport<Real> along_lines() const;
  void carry_by_split_rule(const StageWind<Real> &wind, const std::vector<Role> &roles, const ColumnWork &set,
                           const ColumnWork &read) const;

  const Columns &columns;
  Timings &timings;
  Transport split_rule;
  std::optional<LevelSweeps<Real>> sweeps;
};
} // namespace bora::internal
