#pragma once

#include "columns/columns.h"

#include <map>

namespace bora::internal
{
/// Steady fields that cost much to sample. When the degrees change, it samples only the cells that have not
/// had their present degree since the first change.
class LastingSamples
{
public:
  /// Gives fields that hold in the chosen cells. Collective.
  using Sampler = std::function<VolumeFields(const Columns::CellChoice &)>;

  /// The fields on the present @p space. Collective.
  VolumeFields get(const Space &space, const Sampler &sampler);

private:
  bool is_first_call = true; ///< A run whose degrees never change need keep nothing.
  std::map<std::pair<CellKey, int>, std::vector<double>> known; ///< By cell and degree.
};
} // namespace bora::internal
