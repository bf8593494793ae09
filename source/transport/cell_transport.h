#pragma once

#include "discretization/halo_fields.h"
#include "numerics/point_evaluator.h"
#include "transport/departures.h"
#include "transport/split_rule.h"

namespace bora::internal
{
/**
 * Projects transported fields onto one arrival cell after another, in two parts: a guess from the Gauss
 * nodes, and the split integral of what the guess misses. The split rule's own errors thus multiply a small
 * remainder. All fields share the points and the basis values.
 */
class CellTransport
{
public:
  /// Collective.
  CellTransport(const FieldList &fields, PointEvaluator &evaluator);

  /// Moves on to @p arrival_cell, and sets its part of @p guesses.
  void interpolate(int arrival_cell, const Departures &traced, Fields &guesses);

  /// Sets the cell's part of @p moments to the means of area × (transported field - guess) × mode.
  void integrate_defect(int n_points, const Fields &guesses, Fields &moments);

private:
  /// Points that depart from one cell.
  struct Batch
  {
    int source;
    int n_packs;
    const Pack *x; ///< In the source.
    const Pack *y;
    const Triple<Pack> *arrivals;
    const Triple<Pack> *departures;
  };

  /// Sets `values[field * stride + pack]`, with vectors in the arrival cell's frame.
  void evaluate(const Batch &batch, Pack *values, int stride);

  FieldList fields;
  const Space &space;
  HaloFields halo;
  PointEvaluator &evaluator;
  Kind largest_kind = Kind::pressure;
  std::vector<int> turning_vectors; ///< Their first components.

  int cell = 0;
  CellPoints displacements{};
  CellPoints node_arrivals{};
  CellPoints node_departures{};
  DepartureMap map{};
  SplitRule rule;
  BasisTable arrival_basis;
  std::vector<Triple<Pack>> arrivals;
  std::vector<Triple<Pack>> departures;
  Array<Pack> work;
};
} // namespace bora::internal
