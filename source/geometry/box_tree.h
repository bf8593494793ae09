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
  /// Boxes also count as shifted by the @p periods, both ways.
  explicit BoxTree(const std::vector<Box> &boxes, const Periods &periods = {});

  /// The indices of the boxes that meet @p box, ascending.
  std::vector<int> meeting(const Box &box) const;

private:
  struct Tree;
  std::shared_ptr<const Tree> tree;
  Periods periods;
};
} // namespace bora::internal
