#pragma once

#include "transport/source_region.h"

namespace bora::internal
{
/**
 * A quadrature of an arrival cell's reference square, split at the edges of the source cells, where the
 * transported field jumps. One Gauss rule over the whole cell would miss the thin strips that carry the
 * upwind flux, and is unstable. The pieces tile the square closely, not exactly.
 *
 * In a wind from the south-west, a cell's air departs from the cell itself (D) and three neighbours:
 *
 *      the mesh, and the departure cell         the arrival cell's reference square
 *
 *      +-----------+-----------+                +-----+-------------+
 *      |           |           |                | . . |  .   .   .  |
 *      |  C     ,--|--------.  |                | .C. |  .   D   .  |     . Gauss points of a piece
 *      |       /   |   D   /   |      pull      | . ./   .   .   .  |
 *      +------/----+------/----+      back      |___/_____          |
 *      |     '-----|-----'     |     ----->     |. ./  .  '--.______|  <- a band's edge, y(x)
 *      |  A        |        B  |                |.A.|  .   B   .  . |
 *      +-----------+-----------+                +---+---------------+
 *                                                   ^ a steep cut
 *
 * Each piece is a SourceRegion. Its lines of points follow the band's edges, and end on the cuts.
 */
class SplitRule
{
public:
  /// The points that depart from one cell. Spare lanes have no weight.
  struct Piece
  {
    int source;
    int first_pack;
    int n_packs;
  };

  /// Gives a piece that spans the square @p n_points a direction, and thin ones fewer.
  void build(const CellGraph &graph, int cell, const DepartureMap &map, int n_points);

  const std::vector<Piece> &pieces() const { return parts; }
  int n_packs() const { return packs_for(count); }
  const Pack *x() const { return as_packs(xs.data()); }
  const Pack *y() const { return as_packs(ys.data()); }

  /// They add up to about 1.
  const Pack *weights() const { return as_packs(ws.data()); }

private:
  void add_piece(int source, int n_points);
  void add_strip(double s_begin, double s_end, int n_along_x, int n_along_s);

  SourceRegion region;
  std::vector<Piece> parts;
  std::vector<int> candidates;
  std::vector<double> kinks;
  Array<double> xs;
  Array<double> ys;
  Array<double> ws;
  int count = 0;
};
} // namespace bora::internal
