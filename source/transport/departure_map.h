#pragma once

#include "transport/source_search.h"

namespace bora::internal
{
/// One cell's departure positions as polynomials of its reference coordinates, in which cuts are sought.
struct DepartureMap
{
  static constexpr int max_rim_packs = packs_for(max_size + 2);

  /// From the displacements at @p n Gauss nodes a direction. Without any, faces map exactly onto themselves.
  void set(const Chart &chart, const CellPoints &displacements, int n);

  Vector3 centre() const { return powers.point(0); }

  int size = 0;
  CellPoints powers; ///< See horner_2d.

  /// The departure positions along each face, from corner to corner. Spare lanes repeat the last.
  std::array<std::array<Triple<Pack>, max_rim_packs>, n_faces> rim;
  int n_rim_packs = 0;
  std::array<Vector3, 4> corners; ///< In deal.II's order.
};
} // namespace bora::internal
