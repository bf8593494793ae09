#pragma once

#include <bora/base/parameters.h>
#include <bora/equations/atmosphere_problem.h>
#include <bora/physics/column_block.h>

namespace bora
{
/// All that Bora needs to know of a field, to keep it, write it and move it between degrees and ranks.
struct FieldSpec
{
  /// Where it has values.
  enum class Where
  {
    surface, ///< One in each column.
    levels,  ///< On the levels of the air.
    soil     ///< In the layers of `Physics/Soil depths`.
  };

  /// How it gets from one step to the next.
  enum class Life
  {
    stored,  ///< It stays where it is.
    carried, ///< It follows the air, on the levels. A scheme's is a tracer: a mixing ratio per kg of dry air.
    derived  ///< It does not: `derive` makes it from the others when it is wanted.
  };

  /// Carried water has weight and heat capacity, is never negative, and counts in `drift.water`.
  enum class Water
  {
    none,
    vapour, ///< Only the field `vapour` is that.
    liquid,
    ice
  };

  std::string name;               ///< Letters, digits and underscores.
  std::string units = "1";        ///< As UDUNITS spells them, such as "kg m-2".
  std::string long_name = {};     ///< A few words for people.
  std::string standard_name = {}; ///< From the CF table, or empty.
  Where where = Where::surface;   ///< See Where.
  Life life = Life::stored;       ///< See Life.
  Water water = Water::none;      ///< See Water.

  /// Polynomials overshoot. A stored field is kept within these when degrees change, and any when it is
  /// written.
  Range bounds = {};
  bool is_category = false; ///< If so, it is never interpolated, but takes the nearest node's value.
  bool is_written = true;   ///< Whether the results hold it, unless `Output/Variables` says otherwise.

  /// Its first value at a height @p z above sea level, in m. Without this function it is 0.
  std::function<double(const Location &, double z)> initial = {};

  /// Sets the values of a derived field.
  std::function<void(const ColumnBlock &, BlockView<double> values)> derive = {};

  /// If so, the results blend its nearest nodes, where a polynomial would ring at a coast or a cloud's edge.
  bool has_sharp_edges = false;

  /// What its values are, in the time since the run's start.
  enum class OverTime
  {
    instant,
    sum, ///< The time means then have its rate, with `_mean_rate` after its name.
    maximum
  };
  OverTime over_time = OverTime::instant; ///< The results say so, in CF's `cell_methods`.
};

/// Takes the fields of the physics schemes.
class FieldRegistry
{
public:
  /// Adds a field. Several schemes may declare the same one. Throws InputError if they disagree, or if the
  /// @p field contradicts itself.
  void declare(FieldSpec field);

  /**
   * Refuses a run that lacks a field of Bora's, of another scheme's or of `Tracers/Names`. The water
   * `vapour`, `cloud` and `rain` is added instead, which makes the run moist.
   *
   * A scheme must require the user's tracers that it changes, and `vorticity`, `divergence`,
   * `theta_perturbation` and `degree` if it reads them. Those four are as at the start of the step.
   */
  void require(const std::string &name);

  /// In the order of their declarations.
  const std::vector<FieldSpec> &declared() const { return fields; }

  /// The names that require() was given.
  const std::vector<std::string> &required() const { return needs; }

private:
  std::vector<FieldSpec> fields;
  std::vector<std::string> needs;
};
} // namespace bora
