#pragma once

#include "atmosphere/open_sides.h"

namespace bora::internal
{
/**
 * What open sides add to the Euler equations, in the precision of a step.
 *
 * The operators take the sides for walls, so the driver's mass flux through them is a source of π'.
 *
 * The relaxation acts on the right-hand side r of each solve q - τ f(q) = r (Radnóti 1995). With the driver's
 * share α and its state q̄, that becomes (1 - α) r + α (q̄ - τ f(q̄)). It is stable at any rate, gives q = q̄
 * where α is 1, and leaves the Helmholtz operator as it is, so it costs no iterations. w is left to follow
 * from continuity: damping it too reflects half as much again of a deep gravity wave. All functions are
 * collective.
 */
template <typename Real>
class SideForcing
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeFields = BasicVolumeFields<Real>;

  /// f(q), between walls.
  using Tendency = std::function<VolumeFields(const VolumeFields &)>;

  /// Valid until the space changes.
  SideForcing(const OpenSides &sides, const BasicBackground<Real> &background, Tendency tendency)
      : sides(sides), background(background), tendency(std::move(tendency))
  {
  }

  /// Adds @p factor times the source of the variables @p q at a @p time to @p sum.
  void add_source(const VolumeFields &q, double time, double factor, VolumeFields &sum);

  /// As Dynamics::relax(). The @p rhs must hold the source.
  void relax(const VolumeFields &estimate, double time, double weight, VolumeFields &rhs);

private:
  /// One of the driver's records.
  struct Record
  {
    VolumeFields variables;
    VolumeFields tendency; ///< With the source.
    VolumeField expansion; ///< The source is -Π times this.
  };

  const Record &record(double time);

  /// Calls `visit(c, mixed)` for each pack of columns that meets the zone. `mixed(read)` is the driver's
  /// value at this @p time of what `read(record)` gives.
  template <typename Visit>
  void in_zone(double time, const Visit &visit);

  const OpenSides &sides;
  const BasicBackground<Real> &background;
  Tendency tendency;
  std::optional<VolumeField> rates;
  std::map<double, Record> records;
};
} // namespace bora::internal
