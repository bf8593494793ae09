#pragma once

#include <bora/base/planet.h>
#include <bora/equations/reference_atmosphere.h>

#include "columns/vertical_grid.h"
#include "formats/netcdf_source.h"
#include "geometry/region.h"

#include <filesystem>
#include <map>
#include <optional>

/**
 * @file
 * The states that a run stores for regions, in format 1. Each is a *head* in JSON, which is written last, and
 * a NetCDF *piece* from each rank. A piece has its cells in the order of their keys, in three variables:
 *
 * - `points`: the unit vectors at each cell's 5 × 5 Lobatto points, so a reader needs to know no mesh;
 * - `degree`;
 * - `values`, cell after cell: the ground's height at the nodes, and then each of the NestedFields by level
 * and node. The tracers follow those, each divided by its scale().
 */

namespace bora::internal
{
/// The wind has Cartesian components, which are smooth across the poles. θ′ includes the water's weight.
enum NestedField
{
  nested_exner,
  nested_theta,
  nested_w,
  nested_wind,
  first_nested_tracer = nested_wind + 3
};

constexpr int nested_points = 5;

struct NestingHead
{
  struct Tracer
  {
    double scale() const { return std::max({-range[0], range[1], 1e-300}); }

    std::string name;
    std::array<double, 2> range; ///< At the nodes.
    bool is_water;
  };

  /// Throws InputError.
  static NestingHead read(const std::filesystem::path &file);
  void write(const std::filesystem::path &file) const;

  double time = 0; ///< In s since the start date.
  std::string start_date;
  std::string case_name;
  Planet planet;
  VerticalParameters vertical;
  ReferenceAtmosphere reference;
  std::optional<Region> region;
  double zone_width = 0; ///< In m.
  std::vector<Tracer> tracers;
  std::vector<std::int64_t> first_cells; ///< Of each piece, and then the number of all.
};

/// The heads of a run's whole states, by their numbers. Throws InputError if one is damaged.
std::map<unsigned, NestingHead> read_nesting_heads(const std::filesystem::path &run_folder);

/// A piece, open for reading. All faults are InputErrors.
class NestingPiece
{
public:
  NestingPiece(const std::filesystem::path &file, const NestingHead &head, std::size_t n_cells);

  /// The points of @p count cells.
  std::vector<double> points(std::size_t first, std::size_t count) const;

  /// The nodes of a cell along each direction, and its values.
  int size(std::size_t cell) const { return static_cast<int>(degrees[cell]) + 1; }
  std::vector<double> values(std::size_t cell) const;

private:
  const NetcdfSource::Variable &variable(const char *name, std::size_t length) const;

  NetcdfSource source;
  std::vector<double> degrees;
  std::vector<std::size_t> starts{0};
};
} // namespace bora::internal
