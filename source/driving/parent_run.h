#pragma once

#include <bora/cases/case.h>

#include "driving/driver.h"
#include "driving/parent_cells.h"

namespace bora::internal
{
/// Throws InputError unless a @p parent, of which the head's time and cells do not matter, can drive a
/// @p region. Warns if that reaches into the parent's relaxation zone. @p name begins the messages.
void require_fit(const NestingHead &parent, const std::string &name, const Region &region,
                 const CaseContext &context);

/// The states that another run has stored, as a region's driver. It evaluates that run's own polynomials, and
/// reads each of its cells only when it is asked for a place in it.
class ParentRun : public RecordedDriver
{
public:
  /// For a run that begins at the parent's time @p start, and lasts that @p duration (s). Throws InputError
  /// unless the states in the @p folder cover it.
  ParentRun(const std::filesystem::path &folder, const Region &region, double start, double duration,
            const CaseContext &context);

  AirValues air(const Location &location, double z, double time) const override;
  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double time) const override;
  std::optional<double> ground(const Location &location) const override
  {
    return column(location.place, 0).ground;
  }
  bool is_on_earth() const override { return head.case_name == "weather"; }

private:
  struct Column
  {
    std::array<double, 3> key{NAN, NAN, NAN}; ///< The place and the time.
    double ground = 0;
    Vector3 east;
    Vector3 north;
    std::vector<double> values; ///< By field and level.
  };

  struct CellValues
  {
    int size;
    std::vector<double> values;
  };

  const CellValues &read(std::int64_t cell, double time) const;
  const Column &column(const Place &place, double time) const;

  /// All fields at a height, or at the ground if that is under it.
  const std::vector<double> &point(const Location &location, double z, double time) const;

  std::filesystem::path folder;
  std::vector<unsigned> indices; ///< Of the states at `times`.
  NestingHead head;              ///< Of the first.
  VerticalGrid grid;
  ParentCells cells;
  std::vector<std::pair<std::size_t, int>> inherited_water; ///< The tracer, and 0 for vapour or else 1.

  mutable double open_time = NAN;
  mutable NestingHead open_head;
  mutable std::map<std::size_t, NestingPiece> pieces;
  mutable std::map<std::int64_t, CellValues> known;
  mutable Column last;
  mutable double last_height = NAN; ///< Within that column.
  mutable std::vector<double> last_point;
};
} // namespace bora::internal
