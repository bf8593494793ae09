#pragma once

#include "discretization/sites.h"

namespace bora::internal
{
/// Evaluates fields at physical points, on whichever ranks these lie. Each rank gives its own points, and
/// those in its own cells cost no message. Valid until the next repartition. All functions are collective.
class Probes
{
public:
  Probes(const Space &space, const std::vector<Vector3> &points);

  /// As values_at(), by field and then by point. A point outside the domain gives NaN.
  std::vector<std::vector<double>> values(const FieldList &fields) const;

private:
  Communicator ranks;
  std::size_t n_points;

  /// The own points in own cells, then any rank's points that are asked for in the common list.
  std::vector<Site> sites;
  std::vector<std::size_t> own_points; ///< Of the first sites.
  std::vector<std::size_t> answered;   ///< Of the others: their places in the common list.

  std::vector<std::size_t> asked; ///< The points that this rank put into the common list.
  std::size_t first_place = 0;    ///< Of those.
  std::size_t n_places = 0;
};
} // namespace bora::internal
