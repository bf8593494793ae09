#pragma once

#include "discretization/field.h"

namespace bora::internal
{
/// Some fields in all cells of the graph: the own ones in place, those of the halo fetched from their ranks.
class HaloFields
{
public:
  /// Collective. The fields must outlive this object.
  explicit HaloFields(FieldList list);

  const double *modes(int field, int cell) const
  {
    return cell < n_own ? fields[field]->cell(cell)
                        : &fetched[starts[(cell - n_own) * fields.size() + field]];
  }

private:
  FieldList fields;
  int n_own;
  Array<double> fetched;
  std::vector<std::size_t> starts;
};
} // namespace bora::internal
