#pragma once

#include "numerics/array.h"
#include "numerics/simd.h"

#include <vector>

namespace bora::internal
{
class PointEvaluator;

/// A row of one-dimensional DG cells with n Gauss nodes each. Every SIMD lane holds a row of its own.
template <typename Real>
struct Line
{
  int n_cells;
  const double *edges; ///< Of the cells, ascending.

  /// The wind times the duration, at the cells' Lobatto points: n × n_cells + 1 values, as it is continuous.
  const PackOf<Real> *shift;

  /// The cells from `first` to before `end` are computed. Air comes from `first_source` to before
  /// `end_source`; the cells beyond give only their wind.
  int first;
  int end;
  int first_source;
  int end_source;
};

/// What is carried along a Line.
template <typename Real>
struct LineFields
{
  int count;
  const PackOf<Real> *const *sources; ///< For each field, the values at the nodes of all cells.
  PackOf<Real> *const *results; ///< Likewise, from the first cell that is asked for. Apart from the sources.

  int stride = 1;                   ///< From one node to the next, in both.
  const int *cell_starts = nullptr; ///< Where each cell's sources begin, unless the cells follow each other.
};

/**
 * Semi-Lagrangian transport along a Line, at any Courant number.
 *
 * Trajectories from a cell's Lobatto points give its departure map X, a polynomial; so the departure cells
 * tile the line. The integrals are cut where X crosses an edge. With the Lagrange polynomials ℓ, node i gets
 *
 *     ∫ ℓᵢ(x) q(X(x)) √X'(x) dx  /  ∫ ℓᵢ(x) √X'(x) dx.
 *
 * The weight √X' makes the numerator a contraction in L2, which lets one extra point do where a plain
 * projection needs two. No lane's result depends on the other lanes, or on how far the line extends.
 *
 * @p Real is `double` or `float`.
 */
template <typename Real>
class LineTransport
{
public:
  using Pack = PackOf<Real>;

  /// Each piece gets @p extra_points more points than a cell has nodes. If there is an @p evaluator, it
  /// evaluates the source cells' polynomials in place of the built-in formula. It needs `double`.
  explicit LineTransport(int extra_points, PointEvaluator *evaluator = nullptr);

  /// Finds where the air of each cell comes from, for @p n nodes a cell. Returns false if trajectories cross.
  /// The edges of the @p traced line must outlive the calls of carry().
  bool trace(int n, const Line<Real> &traced);

  /// The first and last of some cells.
  struct Range
  {
    int first;
    int last;
  };

  /// The cells that carry() reads for a traced @p cell. None lies beyond an edge at which the wind blows
  /// away from it in all lanes.
  Range sources_of(int cell) const { return arrivals[cell].sources; }

  /// Computes the traced cells from @p first to before @p end.
  void carry(int first, int end, const LineFields<Real> &fields);

  /// Sets Line::shift from its @p nodal values in @p n_cells cells. Each cell keeps its first n - 1 modes,
  /// and takes the mean of the two sides' values at its edges. It is zero at the line's ends.
  static void make_continuous(int n, int n_cells, const Pack *nodal, Pack *shift);

private:
  struct Tables;
  template <int n>
  class Tracing;
  template <int n>
  class Projection;

  struct Arrival
  {
    double centre;
    Real half;
    Real inverse_half;
    Range sources;
    int first_cut;
  };

  /// A position counts from the centre of the arrival @p cell, so its rounding is the same on any line.
  Pack edge(int index, int cell) const
  {
    return static_cast<Real>(line.edges[index] - arrivals[cell].centre);
  }

  static const Tables &tables_for(int n);

  int extra_points;
  PointEvaluator *evaluator;
  Line<Real> line{};
  const Tables *tables = nullptr;
  std::vector<Real> rule_nodes; ///< Of a piece's Gauss rule.
  std::vector<Real> rule_weights;
  std::vector<Arrival> arrivals;
  Array<Pack> winds;         ///< Each cell's shift, in powers of its reference coordinate.
  Array<Pack> n_steps;       ///< Of each cell's trajectories.
  Array<Pack> displacements; ///< Of the Lobatto points.
  Array<Pack> maps;          ///< Each cell's X in powers, and then the least slope that it counts as having.
  Array<Pack> cuts;          ///< Where each cell's pieces begin and end, in its reference coordinate.
  Array<Pack> matrices;      ///< Of one cell's pieces.
};
} // namespace bora::internal
