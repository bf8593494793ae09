#pragma once

#include "discretization/operators.h"
#include "time_stepping/time_parameters.h"
#include "tracers/bounds.h"

namespace bora::internal
{
/// One number for each own cell.
using CellNumbers = std::vector<double>;

/**
 * Puts one step into flux form: afterwards, what a cell has lost, its neighbours have gained.
 *
 * A cell's *defect* is its change of mass, less what an estimate of the fluxes explains. It holds the step's
 * true loss or gain, and the estimate's own error. The latter is a divergence, so it cancels when neighbours
 * share their defects for a number of rounds. What remains is taken from the cells. The final fluxes are the
 * estimate plus what was shared, and no cell affects another that is more rounds than that away.
 *
 * All masses are those of whole columns, per area, at the pressure nodes. A *passage* is the integral of the
 * horizontal mass flux over the step, at the velocity nodes. All functions are collective.
 */
class MassBalance
{
public:
  /// The air's mass as it now is.
  using AirMass = std::function<Nodal()>;

  /// Adds a constant to the pressure-like variable in each cell.
  using Raise = std::function<void(const CellNumbers &shifts)>;

  /// What is known of a tracer, after the air has been balanced.
  struct Tracer
  {
    Nodal old_mass;
    Nodal new_mass;
    Nodal new_squares;   ///< The air's mass times the square of the mixing ratio.
    NodalVector passage; ///< The air's, times the mean of the old and new mixing ratios.
    Bounds bounds;
  };

  /// Balances the air.
  MassBalance(const Operators &operators, const Nodal &old_mass, const NodalVector &passage,
              const AirMass &new_mass, const Raise &raise);

  /// What to add to the mean mixing ratio of each cell. It is zero for a uniform tracer, and goes to where
  /// the tracer varies and has room within its bounds.
  CellNumbers shifts_of(const Tracer &tracer) const;

  /// Of each cell, once balanced.
  const CellNumbers &air_masses() const { return air; }

  /// The integral of some @p values over each own cell.
  static CellNumbers cell_sums(const Operators &operators, const Nodal &values);

private:
  /// A face segment, seen from one of its cells.
  struct Link
  {
    int cell;
    int neighbour;
    double share; ///< Of a face's length; the same from both sides.
  };

  CellNumbers defects_of(const Nodal &old_mass, const CellNumbers &new_masses,
                         const NodalVector &passage) const;

  /// Moves the @p defects toward proportion with the @p weights. Returns what each link's cell gave away.
  std::vector<double> share_out(CellNumbers &defects, const CellNumbers &weights) const;

  /// Gives cells without weight a trace of their neighbours', so that defects find their way out of them.
  CellNumbers with_skirts(CellNumbers weights) const;

  const Operators &operators;
  std::vector<Link> links;
  int n_rounds;
  CellNumbers air;
  std::vector<double> air_inflows; ///< By link, beyond the estimate.
};

/// The seconds for which the fluxes of a step's start, of its history and of its end count. They are the time
/// scheme's own weights, so the estimate holds even for waves that are too fast for the step.
std::array<double, 3> flux_weights(const TimeParameters &time, double length, bool has_history);
} // namespace bora::internal
