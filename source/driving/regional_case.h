#pragma once

#include "driving/driver.h"
#include "geometry/region.h"

namespace bora::internal
{
/// A case that reads other input in a region than on the globe.
class RegionalCase
{
public:
  struct Setting
  {
    Region region;
    double duration; ///< Of the run, in s.
    bool has_parent;
    std::shared_ptr<const RecordedDriver> parent; ///< Null also while a chain is only checked.
  };

  virtual ~RegionalCase() = default;

  /// Those that replace the case's own, for nodes that lie a @p spacing (m) apart.
  virtual Settings defaults_in_region(double /*spacing*/) const { return {}; }

  /// Called before Case::initialize(), if the mesh is a region.
  virtual void confine(const Setting &setting) = 0;

  /// Once it is initialized: what drives the sides without a parent. Null for its formulas.
  virtual std::shared_ptr<const RecordedDriver> own_driver() const { return {}; }
};
} // namespace bora::internal
