#pragma once

#include "geometry/chart.h"

#include <memory>
#include <vector>

namespace bora::internal
{
/// A search tree over boxes.
class BoxTree
{
public:
  /// With a @p period, boxes also count as shifted by it along x, both ways.
  explicit BoxTree(const std::vector<Box> &boxes, double period = 0);

  /// The indices of the boxes that meet @p box, ascending.
  std::vector<int> meeting(const Box &box) const;

private:
  struct Tree;
  std::shared_ptr<const Tree> tree;
  double period;
};
} // namespace bora::internal
