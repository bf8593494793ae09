#pragma once

#include "transport/departure_map.h"

namespace bora::internal
{
/**
 * The part of an arrival cell's reference square that departs from one source cell: where the distances from
 * the source's edges, as polynomials, are not negative.
 *
 * Edges that run roughly along x bound a *band*, low(x) ≤ y ≤ high(x). The other edges cut the curves
 * y = low + s (high - low) with s in [0, 1]. So lines of integration cross every edge that they meet.
 */
class SourceRegion
{
public:
  /// Returns false if an edge excludes the whole square.
  bool set(const DepartureMap &map, const CellGraph::Cell &source);

  /// Whether the source's edge at @p face passes through the square.
  bool is_cut_by(int face) const { return cutting_faces[face]; }

  /// Upper estimates of the share of the square that the region spans along x and along y.
  double share(int direction) const { return shares[direction]; }

  struct Band
  {
    Pack low;
    Pack height;
  };
  Band band(const Pack &x) const;

  /// Where the curves @p s enter and leave the region, along x.
  std::array<Pack, 2> extent(const Pack &s) const;

  /// The ascending values of s, from 0 to 1, between which extent() is smooth.
  void find_kinks(std::vector<double> &kinks) const;

private:
  struct Cut
  {
    alignas(64) std::array<double, packs_for(max_size *max_size) * lanes> powers;
    bool is_steep; ///< It runs roughly along y, so it leaves the band at its top and bottom.
  };

  struct Curve
  {
    alignas(64) std::array<double, packs_for(max_size) * lanes> powers;
    bool is_lower;
  };

  void add_edge(const DepartureMap &map, const HalfSpace &half, double largest_distance);
  void add_curve(const Cut &edge, double rise);
  Pack distance(const Cut &cut, const Pack &x, const Pack &s) const;
  void add_vertex(const Cut &first, const Cut &second, std::vector<double> &kinks) const;

  int size = 0;
  std::array<bool, n_faces> cutting_faces{};
  std::array<double, 2> shares{};
  std::array<Cut, n_faces> cuts;
  int n_cuts = 0;
  std::array<Curve, n_faces> curves;
  int n_curves = 0;
};

inline SourceRegion::Band SourceRegion::band(const Pack &x) const
{
  Pack low(-1.);
  Pack high(1.);
  for (int c = 0; c < n_curves; ++c) {
    const Pack y = horner(curves[c].powers.data(), size, x);
    if (curves[c].is_lower)
      low = max(low, y);
    else
      high = min(high, y);
  }
  return {min(low, Pack(1.)), max(high - low, Pack(0.))};
}
} // namespace bora::internal
