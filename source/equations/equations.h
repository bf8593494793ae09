#pragma once

#include "discretization/operators.h"
#include "discretization/projection.h"
#include "equations/dynamics.h"
#include "text/named_values.h"

#include <string>

namespace bora::internal
{
/// An unknown of an equation set. The velocity is the one vector among them; see velocity_of().
struct Variable
{
  std::string name;
  FieldShape shape;
  double noise_floor; ///< A size below which its values do not matter to error control and adaptivity.
};

using Solution = BasicSolution<Field>;

/**
 * What a model and its tracers know of an equation set. Functions of the variables are collective.
 */
class Equations
{
public:
  virtual ~Equations() = default;

  virtual std::vector<Variable> variables() const = 0;
  virtual Fields initial_state() const = 0;

  /// Follows a change of the space, after the operators have.
  virtual void reinit() = 0;

  /// Throws NumericalError, naming a place, if finite variables are unphysical.
  virtual void check(const Fields &q) const = 0;

  /// Mass per area, at the pressure nodes.
  virtual Nodal density(const Fields &q) const = 0;

  /// Gives the density the @p mean again. Returns the relative change.
  virtual double restore_mass(Fields &q, double mean) const = 0;

  /// Adds @p factor times what the variables lack of being smooth at rest, such as the ground under a depth.
  /// It is added during a change of degrees, so that rest stays rest.
  virtual void add_ground(double /*factor*/, Fields & /*q*/) const {}

  /// The speed of the fastest waves in m/s, at the velocity nodes.
  virtual Nodal wave_speed(const Fields &q) const = 0;

  /// The means of what the equations conserve, the mass first.
  virtual NamedValues invariants(const Fields &q) const = 0;
};

/// An equation set in two dimensions that a time scheme can step.
class DynamicEquations : public Equations, public Dynamics<Field>
{
};

inline std::vector<FieldShape> shapes_of(const std::vector<Variable> &variables)
{
  std::vector<FieldShape> shapes;
  shapes.reserve(variables.size());
  for (const Variable &variable : variables)
    shapes.push_back(variable.shape);
  return shapes;
}

/// The fields of the first of @p variables, through their @p values at the nodes.
inline Fields from_nodes(const Space &space, const std::vector<Variable> &variables,
                         std::initializer_list<const Nodal *> values)
{
  Fields fields;
  for (const Nodal *nodal : values) {
    const FieldShape &shape = variables[fields.size()].shape;
    fields.emplace_back(space, shape.kind, *nodal, shape.role);
  }
  return fields;
}
} // namespace bora::internal
