#pragma once

#include "discretization/operators.h"

namespace bora::internal
{
/**
 * Corrects the pressure that two cells exert on each other.
 *
 * The centred gradient takes the mean of both sides' pressures on a face. Their truncation errors do not
 * cancel, and act as a force with the pattern of the mesh. If the velocity has a degree more than the
 * pressure, nothing resists that force: it opens jumps in the normal wind, which the divergence does not see.
 * The right pressure on a face is the one that keeps them closed, as in a hybridized mixed method. Here it is
 * predicted from the balance of forces, and the rest is found from the jumps that remain.
 *
 * Neither part does work on a wind without jumps. All functions are collective.
 */
class FacePressure
{
public:
  explicit FacePressure(const Operators &operators);

  /// Follows a change of the space, after the operators have.
  void reinit();

  /// Adds to @p sum the push of the modes that the pressure lacks on the faces, if its gradient balances
  /// @p force. With it, a force that is a gradient is balanced exactly in the modes that the pressure
  /// reaches.
  void add_missing_push(const NodalVector &force, NodalVector &sum) const;

  /// Takes most of the jumps out of the normal wind: a Jacobi step toward the nearest wind without any. It
  /// never adds kinetic energy.
  void close_jumps(NodalVector &velocity) const;

private:
  /// Adds the push of the sum of both sides' @p own pressures on each face.
  void add_push(Array<double> &own, NodalVector &sum) const;

  const Operators &operators;
  Array<double> compliance; ///< At each face node, one side's share of the pressure that closes a unit jump.
};
} // namespace bora::internal
