#pragma once

#include "geometry/point_formula.h"
#include "tracers/bounds.h"

namespace bora::internal
{
/// A formula for a tracer's rate of change, projected again only when its values or the space have changed.
class TracerSource
{
public:
  /// Throws InputError, naming @p parameter, on a fault of syntax.
  TracerSource(const std::string &expression, const std::string &parameter, const Space &space);

  /// In 1/s, at @p time (s). Collective.
  const BoundedField &rate(double time);

private:
  const Space *space;
  PointFormula formula;
  bool is_steady;
  std::optional<BoundedField> projection;
  double projected_time = 0;
  std::vector<int> projected_degrees;
  std::vector<CellKey> projected_partition;
};
} // namespace bora::internal
