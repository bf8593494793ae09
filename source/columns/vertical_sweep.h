#pragma once

#include "columns/columns.h"
#include "transport/line_transport.h"

namespace bora::internal
{
/// Transport up and down, for as many packs of columns at a time as fill the lanes of a PackOf<Real>.
template <typename Real>
class VerticalSweep
{
public:
  using Pack = PackOf<Real>;

  /// The numbers of such packs of columns.
  using Group = Parts<Real, std::size_t>;

  /// For @p length seconds at the @p rate dζ/dt, which is given at the flux levels.
  VerticalSweep(const Columns &columns, LineTransport<Real> transport, const VolumeField &rate,
                double length);

  /// Carries some columns of the @p fields, and gives a column of @p results for each field.
  void carry_from(const std::vector<const VolumeField *> &fields, const Group &group, Pack *const *results);

  /// Carries the columns @p sources into the @p fields.
  void carry_into(VolumeFields &fields, const Group &group, const Pack *const *sources);

  /// Whether trajectories have crossed on this rank. Such columns stay as they are.
  bool has_crossing() const { return crossed; }

  /// Throws a NumericalError that names the place of the largest strain. Collective.
  [[noreturn]] void report_crossing() const;

private:
  void make_room(std::size_t n_fields);
  void carry(const Group &group, const LineFields<Real> &fields);

  const Columns &columns;
  LineTransport<Real> transport;
  const VolumeField &rate;
  Real length;
  bool crossed = false;
  Array<Pack> shift;
  Array<Pack> work;
  std::vector<Pack *> copies; ///< Each field's column in `work`.
};
} // namespace bora::internal
