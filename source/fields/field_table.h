#pragma once

#include "fields/air_field.h"

#include <map>

namespace bora::internal
{
/// Every field of a three-dimensional run: Bora's own, the tracers, and those of the schemes. The state, the
/// physics, the results, the checkpoints and the public interface all go by it.
class FieldTable
{
public:
  /// What the fields depend on.
  struct Run
  {
    bool on_sphere = true;
    Settings tracers = {}; ///< The names of `Tracers/Names`, each with its units.
    FieldRegistry of_schemes = {};
    std::vector<std::string> changed_tracers = {}; ///< By physics.
    bool is_moist = false;
    bool has_physics = false;
    bool has_dynamics = true;
    std::vector<double> soil_depths = {}; ///< Of the layers' bottoms, in m.
    bool has_open_sides = false;
    bool has_suite = false;
    bool keeps_helicity_swath = false;
    bool is_own_reference = false; ///< See AtmosphereProblem.
  };

  /// Throws InputError if two fields have one name, or a scheme requires one that is missing.
  explicit FieldTable(const Run &run);

  const std::vector<AirField> &all() const { return fields; }

  /// Null if there is none.
  const AirField *find(std::string_view name) const;

  /// Throws std::invalid_argument, which lists the names, if there is none.
  const AirField &operator[](std::string_view name) const;

  /// Null unless the run has such a field, and it is Bora's own.
  const AirField *find_own(std::string_view name) const
  {
    const AirField *field = find(name);
    return field != nullptr && !field->is_of_scheme ? field : nullptr;
  }

  /// Those of one storage, in its order.
  std::vector<const AirField *> in(AirField::Storage storage) const;

  /// The names that schemes require.
  const std::vector<std::string> &required() const { return needs; }

  /// How many values a @p field has in a column with @p n_levels of air.
  int size_of(const AirField &field, int n_levels) const;

  /// Of the soil's layers, in m.
  const std::vector<double> &soil_thickness() const { return soil; }
  std::vector<double> soil_centres() const;

  bool is_moist() const { return !waters.empty(); }

  /// The vapour, and all condensed water, at pack @p i of the state's @p tracers.
  template <typename Real>
  std::array<PackOf<Real>, 2> water(const BasicVolumeFields<Real> &tracers, std::size_t i) const
  {
    std::array<PackOf<Real>, 2> amounts{0., 0.};
    for (const auto &[t, phase] : waters)
      amounts[phase == FieldSpec::Water::vapour ? 0 : 1] += tracers[t][i];
    return amounts;
  }

  /// The part of that which is ice.
  template <typename Real>
  PackOf<Real> ice(const BasicVolumeFields<Real> &tracers, std::size_t i) const
  {
    PackOf<Real> amount(0.);
    for (const auto &[t, phase] : waters)
      if (phase == FieldSpec::Water::ice)
        amount += tracers[t][i];
    return amount;
  }

private:
  void add(AirField field);

  /// A tracer or a scheme may have had that name before Bora did.
  void add_unless_taken(const Run &run, AirField field);

  void add_tracers(const Run &run);

  std::vector<AirField> fields;
  std::map<std::string, std::size_t, std::less<>> places;
  std::vector<std::pair<std::size_t, FieldSpec::Water>> waters;
  std::vector<std::string> needs;
  std::vector<double> soil;
};
} // namespace bora::internal
