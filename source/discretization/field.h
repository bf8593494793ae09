#pragma once

#include "discretization/space.h"

namespace bora::internal
{
/// A vector is two consecutive fields: its components along each cell's own frame.
enum class Role
{
  scalar,
  first_component,
  second_component
};

/// One variable's Legendre coefficients in this rank's cells, held in a deal.II vector.
class Field
{
public:
  /// A field of zeros.
  Field(const Space &space, Kind kind, Role role = Role::scalar);

  /// The polynomials through values at the nodes.
  Field(const Space &space, Kind kind, const Nodal &nodal, Role role = Role::scalar);

  Field(const Field &other);
  Field(Field &&other) = default;
  Field &operator=(const Field &other) { return *this = Field(other); }
  Field &operator=(Field &&other) = default;
  ~Field() = default;

  const Space &space() const { return *home; }
  Kind kind() const { return field_kind; }
  Role role() const { return field_role; }
  const DistributedVector &vector() const { return *storage; }
  const double *data() const { return values; }

  double *cell(int cell) { return values + home->first_mode(field_kind, cell); }
  const double *cell(int cell) const { return values + home->first_mode(field_kind, cell); }

  /// Sets the cells of a batch from their @p interleaved modes.
  void set_batch(const Space::Batch &batch, const double *interleaved);

  /// The values at its own nodes.
  Nodal nodal() const { return nodal(field_kind); }

  /// The values at the pressure or velocity nodes. Modes that those nodes cannot hold are dropped.
  Nodal nodal(Kind nodes) const;

  /// Adds @p factor times @p other.
  Field &add(double factor, const Field &other);

  /// Adds a constant.
  Field &add(double constant);

  /// `a * x + b * y`, in the role of @p x.
  friend Field combine(double a, const Field &x, double b, const Field &y);

private:
  const Space *home;
  Kind field_kind;
  Role field_role;
  std::shared_ptr<DistributedVector> storage;
  double *values = nullptr;
};

using Fields = std::vector<Field>;

/// `a * x + b * y`, field by field.
Fields combine(double a, const Fields &x, double b, const Fields &y);

/// The two components of the first vector among some variables. Throws std::logic_error if there is none.
std::array<const Field *, 2> velocity_of(const Fields &variables);

/// Several lists of fields as one, without copies.
using FieldList = std::vector<const Field *>;
FieldList list_of(std::initializer_list<const Fields *> groups);
} // namespace bora::internal
