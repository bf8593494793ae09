#pragma once

#include "discretization/coefficients.h"
#include "discretization/face_exchange.h"
#include "discretization/field.h"
#include "process/exact_sum.h"

namespace bora::internal
{
/// A vector's two components at the velocity nodes.
using NodalVector = std::array<Nodal, 2>;

/// The values of velocity_of() at its nodes.
inline NodalVector nodal_velocity(const Fields &variables)
{
  const auto [first, second] = velocity_of(variables);
  return {first->nodal(), second->nodal()};
}

/**
 * The DG calculus of a space, in physical units. The gradient is the centred one and the divergence its
 * negative adjoint, with no flow through walls. Mass matrices are diagonal at the Gauss nodes. All that
 * involves neighbours or sums is collective.
 */
class Operators
{
public:
  explicit Operators(Space &space);

  /// Follows a change of the space.
  void reinit();

  Space &space() const { return *home; }
  const FaceExchange &faces() const { return face_exchange; }

  /// Metric::area at the pressure or the velocity nodes.
  const Nodal &area(Kind nodes) const { return nodes == Kind::pressure ? pressure_area[0] : metric[4]; }

  /// Metric::flux at the velocity nodes.
  const Nodal &flux_metric(int direction, int component) const { return metric[2 * direction + component]; }

  /// The area that each node stands for, in m²; zero in spare lanes.
  const Nodal &weights(Kind nodes) const { return node_weights[static_cast<int>(nodes)]; }

  /// In m².
  double domain_area() const { return total_area; }

  /// From the pressure nodes to the velocity nodes.
  NodalVector gradient(const Nodal &pressure) const;

  /// From the velocity nodes to the pressure nodes.
  Nodal divergence(const NodalVector &vector) const;

  /// Sets the @p neighbours' traces of the pressure, by way of the @p own ones.
  void exchange_traces(const Nodal &pressure, Array<double> &own, Array<double> &neighbours) const;

  /// The vertical component of the curl, at the pressure nodes.
  Nodal curl(const NodalVector &vector) const;

  /// The fluxes across both reference directions.
  NodalVector fluxes(const NodalVector &vector) const;

  /// The Raviart-Thomas projection of a velocity, as its two fluxes (Kind::trajectory). Its normal flux is
  /// continuous up to the lower of two cells' degrees and zero at walls. Its divergence is the discrete one.
  Fields conforming_wind(const NodalVector &velocity) const;

  /// The integral over this rank's cells, for sum_over_ranks(), whose result does not depend on the
  /// partition.
  ExactSum own_exact_integral(Kind nodes, const Nodal &values) const;

  /// The mean over the whole domain.
  double mean(Kind nodes, const Nodal &values) const;

  /// The root mean square over the whole domain.
  double rms(const Field &field) const;

private:
  /// The divergence on the reference square without the neighbours' part, and the neighbours' outward fluxes.
  std::pair<Nodal, Array<double>> own_divergence(const NodalVector &flux) const;
  void compute_weights();

  Space *home;
  FaceExchange face_exchange;
  Coefficients metric;
  Coefficients pressure_area;
  std::array<Nodal, 2> node_weights;
  double total_area = 0;
};
} // namespace bora::internal
