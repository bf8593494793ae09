#pragma once

#include <bora/base/plugin.h>
#include <bora/simulation/snapshot.h>

namespace bora
{
/// One of this rank's cells, and the degree of its depth or Exner pressure.
struct CellDegree
{
  int level;      ///< With the index, names the cell in Snapshot::triangulation().
  int index;      ///< Within its level.
  Vector3 centre; ///< In the triangulation's coordinates.
  int present;    ///< The degree that it has.
  int wanted;     ///< The degree that it should get.
};

/// A rule for dynamic adaptivity, which `Adaptivity/Indicators` selects. Register it with a RegisterPlugin.
class DegreeIndicator : public Plugin
{
public:
  /**
   * Changes CellDegree::wanted, which arrives as Bora's own indicator, or the plugin listed before, left it.
   * Called on all ranks.
   *
   * Bora then raises the cells downwind of a high degree and beside it, and applies the limits of the section
   * `Adaptivity`.
   */
  virtual void indicate(const Snapshot &state, std::vector<CellDegree> &cells) const = 0;
};
} // namespace bora
