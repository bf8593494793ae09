#pragma once

#include "columns/column_geometry.h"
#include "transport/line_transport.h"

namespace bora::internal
{
/// Transport up and down, for a pack of columns at a time.
template <typename Real>
class VerticalSweep
{
public:
  using Pack = PackOf<Real>;

  /// It lasts @p length seconds.
  VerticalSweep(const BasicColumns<Real> &columns, LineTransport<Real> transport, double length);

  /// Where the caller sets dζ/dt (m/s) at the flux levels, before each carry().
  Pack *rate() { return shift.data(); }

  /// Carries the columns of pack @p c.
  void carry(std::size_t c, const LineFields<Real> &fields);

  /// Whether trajectories have crossed on this rank. Such columns stay as they are.
  bool has_crossing() const { return strain.has_value(); }

  /// Throws a NumericalError that names the place of the largest strain among them. Collective.
  [[noreturn]] void report_crossing() const;

private:
  const BasicColumns<Real> &columns;
  LineTransport<Real> transport;
  Real length;
  Array<Pack> shift;
  std::vector<const Pack *> sources; ///< Of the fields that are not absent from the columns.
  std::vector<Pack *> results;
  std::optional<BasicVolumeField<Real>> strain;
};
} // namespace bora::internal
