#include "discretization/field.h"

#include "numerics/tensor_product.h"

#include <stdexcept>
#include <tuple>

namespace bora::internal
{
namespace
{
void require_same_space(const Field &x, const Field &y)
{
  const Space &space = x.space();
  if (&y.space() != &space || space.size(x.kind(), 0) != space.size(y.kind(), 0))
    throw std::logic_error("Fields of different spaces cannot be added.");
}
} // namespace

Field::Field(const Space &space, Kind kind, Role role) : home(&space), field_kind(kind), field_role(role)
{
  std::tie(storage, values) = space.make_vector(kind);
}

Field::Field(const Space &space, Kind kind, const Nodal &nodal, Role role) : Field(space, kind, role)
{
  space.require(kind, nodal);
  static const auto to_modes = table_by_size(1, max_size, [](int n) { return gauss_to_modes(n, n); });
  BatchValues modes;
  for (const Space::Batch &batch : space.batches()) {
    const int n = space.size_at(kind, batch.degree);
    transform_batch(to_modes[n], to_modes[n], as_packs(&nodal[batch.start(kind)]), modes.data());
    set_batch(batch, as_numbers(modes.data()));
  }
}

void Field::set_batch(const Space::Batch &batch, const double *interleaved)
{
  const int n = home->size_at(field_kind, batch.degree);
  for (std::size_t lane = 0; lane < batch.cells.size(); ++lane) {
    double *target = cell(batch.cells[lane]);
    for (int k = 0; k < n * n; ++k)
      target[k] = interleaved[k * lanes + lane];
  }
}

Field::Field(const Field &other) : Field(other.space(), other.kind(), other.role())
{
  std::copy_n(other.values, home->n_modes(field_kind), values);
}

Nodal Field::nodal(Kind nodes) const
{
  // By the number of modes, then by how many more nodes there are: -1, 0 or 1.
  static const auto to_nodes = table_by_size(2, max_size, [](int size) {
    return table_by_size(0, 2, [size](int more) {
      const int n = size + more - 1;
      const Matrix values = mode_values(gauss(n).nodes, size);
      return Matrix(n, size, [&](int q, int k) { return k < n ? values(q, k) : 0.; });
    });
  });
  Nodal result(home->n_nodes(nodes));
  BatchValues modes;
  for (const Space::Batch &batch : home->batches()) {
    const int size = home->size_at(field_kind, batch.degree);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const double *source = cell(batch.cells[std::min(lane, batch.cells.size() - 1)]);
      for (int k = 0; k < size * size; ++k)
        as_numbers(&modes[k])[lane] = source[k];
    }
    const Matrix &matrix = to_nodes[size][home->size_at(nodes, batch.degree) - size + 1];
    transform_batch(matrix, matrix, modes.data(), as_packs(&result[batch.start(nodes)]));
  }
  return result;
}

Field &Field::add(double factor, const Field &other)
{
  require_same_space(*this, other);
  for_each_index(home->n_modes(field_kind), [&](std::size_t i) { values[i] += factor * other.values[i]; });
  return *this;
}

Field &Field::add(double constant)
{
  for (int c = 0; c < home->n_cells(); ++c)
    cell(c)[0] += constant;
  return *this;
}

Field combine(double a, const Field &x, double b, const Field &y)
{
  require_same_space(x, y);
  Field sum(x.space(), x.kind(), x.role());
  for_each_index(x.space().n_modes(x.kind()),
                 [&](std::size_t i) { sum.values[i] = a * x.values[i] + b * y.values[i]; });
  return sum;
}

Fields combine(double a, const Fields &x, double b, const Fields &y)
{
  assert(x.size() == y.size());
  Fields sums;
  for (std::size_t f = 0; f < x.size(); ++f)
    sums.push_back(combine(a, x[f], b, y[f]));
  return sums;
}

std::array<const Field *, 2> velocity_of(const Fields &variables)
{
  for (std::size_t f = 0; f + 1 < variables.size(); ++f)
    if (variables[f].role() == Role::first_component)
      return {&variables[f], &variables[f + 1]};
  throw std::logic_error("The variables have no velocity.");
}

FieldList list_of(std::initializer_list<const Fields *> groups)
{
  FieldList list;
  for (const Fields *group : groups)
    for (const Field &field : *group)
      list.push_back(&field);
  return list;
}
} // namespace bora::internal
