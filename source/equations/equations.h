#pragma once

#include "discretization/operators.h"
#include "discretization/projection.h"
#include "equations/dynamics.h"

#include <string>

namespace bora::internal
{
/// An unknown of an equation set. The first is the pressure-like one, and the next two are the velocity.
struct Variable
{
  std::string name;
  FieldShape shape;
  double noise_floor; ///< A size below which its values do not matter to error control and adaptivity.
};

/// A field for output.
struct Product
{
  std::string name;
  std::string units; ///< As UDUNITS spells them.
  std::string long_name;
  std::string standard_name; ///< From the CF table, or empty.
  Field field;
};

inline FieldList fields_of(const std::vector<Product> &products)
{
  FieldList fields;
  for (const Product &product : products)
    fields.push_back(&product.field);
  return fields;
}

/// What a Product should be at one point.
struct ExactValue
{
  std::string name; ///< Under which the error is reported.
  std::string product;
  double value;
  double size; ///< The error is relative to the norm of this.
};

/// Numbers with names, in a fixed order.
using NamedValues = std::vector<std::pair<std::string, double>>;

using Solution = BasicSolution<Field>;

/**
 * What adaptivity, tracers and output know of an equation set. Functions of the variables are collective.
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

  /// What the first variable must be added to for a state of rest to be smooth, if anything.
  virtual std::optional<Field> ground() const { return {}; }

  /// The speed of the fastest waves in m/s, at the velocity nodes.
  virtual Nodal wave_speed(const Fields &q) const = 0;

  /// The means of what the equations conserve, the mass first.
  virtual NamedValues invariants(const Fields &q) const = 0;

  virtual std::vector<Product> products(const Fields &q) const = 0;

  /// Empty unless the solution at that time (s) is known. Vectors have eastward and northward components.
  virtual std::vector<ExactValue> exact_values(const Vector3 &point, double time) const = 0;
};

/// An equation set in two dimensions that a time scheme can step.
class DynamicEquations : public Equations, public Dynamics<Field>
{
};

inline NodalVector nodal_velocity(const Fields &q)
{
  return {q[1].nodal(), q[2].nodal()};
}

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
