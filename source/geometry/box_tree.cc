#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost.Geometry 1.74 includes some itself.

#include "geometry/box_tree.h"

#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace bora::internal
{
namespace
{
namespace geometry = boost::geometry;
using TreeBox = geometry::model::box<geometry::model::point<double, 3, geometry::cs::cartesian>>;
using Entry = std::pair<TreeBox, int>;

TreeBox shifted(const Box &box, double x, double y)
{
  return {{box.lower.x + x, box.lower.y + y, box.lower.z}, {box.upper.x + x, box.upper.y + y, box.upper.z}};
}
} // namespace

struct BoxTree::Tree : geometry::index::rtree<Entry, geometry::index::linear<8>>
{
  using rtree::rtree;
};

BoxTree::BoxTree(const std::vector<Box> &boxes, const Periods &periods) : periods(periods)
{
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < boxes.size(); ++i)
    if (boxes[i].lower.x <= boxes[i].upper.x)
      entries.emplace_back(shifted(boxes[i], 0, 0), i);
  tree = std::make_shared<Tree>(entries);
}

std::vector<int> BoxTree::meeting(const Box &box) const
{
  std::vector<int> found;
  const int images_in_x = periods.x > 0 ? 1 : 0;
  const int images_in_y = periods.y > 0 ? 1 : 0;
  for (int i = -images_in_x; i <= images_in_x; ++i)
    for (int j = -images_in_y; j <= images_in_y; ++j)
      tree->query(
          geometry::index::intersects(shifted(box, i * periods.x, j * periods.y)),
          boost::make_function_output_iterator([&](const Entry &entry) { found.push_back(entry.second); }));
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}
} // namespace bora::internal
