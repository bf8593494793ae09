#pragma once

#include "transport/advection.h"
#include "transport/sweep_plan.h"
#include "transport/transport.h"

namespace bora::internal
{
/**
 * Advection in two dimensions by one-dimensional sweeps round the cube (see cube_sweeps), with neighbouring
 * lines of nodes in the SIMD lanes. The cubed sphere must be unrefined, and the degree the same everywhere.
 *
 * All fields travel at the velocity's nodes, so that they share the lines' matrices.
 */
class RingAdvection : public Advection<Field>
{
public:
  RingAdvection(const Operators &operators, const Lattice &lattice, LineTransport<double> transport,
                Timings &timings);
  ~RingAdvection() override;

  /// The first vector among the variables, as it is. Each sweep makes it continuous along its lines.
  Wind wind(const Fields &variables) const override;

  Fields carry(Motion &motion, const FieldList &fields) const override;

private:
  class Sweeper;

  std::unique_ptr<Sweeper> sweeper;
  Timings &timings;
};
} // namespace bora::internal
