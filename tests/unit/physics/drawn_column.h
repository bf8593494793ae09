#pragma once

#include "columns/vertical_grid.h"
#include "numerics/simd.h"
#include "physics/column_air.h"

#include <map>
#include <random>

namespace bora::internal
{
/// A column of random weather with the fields of some schemes, as a block that repeats it in each SIMD lane.
class DrawnColumn final : public ColumnBlock
{
public:
  DrawnColumn(const std::vector<const BlockPhysics *> &schemes, unsigned seed) : random(seed)
  {
    const VerticalGrid grid({10, 3, 30e3, 40});
    n_columns = lanes;
    n_levels = static_cast<int>(grid.zeta.size());
    soil_thickness = {0.1, 0.3, 0.6, 1};
    FieldRegistry registry;
    for (const BlockPhysics *scheme : schemes)
      scheme->declare_fields(registry);
    for (const FieldSpec &field : registry.declared())
      for (int k = 0; k < n_levels; ++k)
        set(field.name, k, field.initial ? field.initial({}, 0) : 0);
    for (const std::string &name : registry.required())
      set(name, 0, 0);

    longitude = latitude = ground = set("zero", 0, 0);
    spacing = set("spacing", 0, 1e3 * std::pow(300, draw(0, 1)));
    land_fraction = set("land_fraction", 0, std::clamp(draw(-1, 2), 0., 1.));
    surface_pressure = set("surface_pressure", 0, draw(6e4, 1.04e5));
    const double warmth = draw(235, 312);
    const auto number = [&](const std::string &name, double value) {
      set(name, 0, value);
      return write(name);
    };
    surface_temperature = number("surface_temperature", warmth + draw(-8, 8));
    precipitation = number("new_precipitation", 0);
    evaporation = number("evaporation", 0);
    heat_flux = vapour_flux = number("unknown", std::numeric_limits<double>::quiet_NaN());
    draw_air(grid, warmth);
    set("precipitation", 0, draw(0, 1) < 0.5 ? 0 : draw(0, 20));
    set("snow_water", 0, draw(0, 1) < 0.5 ? 0 : 100 * std::pow(draw(0, 1), 6));
    set("sea_ice", 0, std::clamp(draw(-2, 1.5), 0., 1.));
    set("downward_shortwave", 0, std::max(draw(-500, 1000), 0.));
    set("downward_longwave", 0, draw(0.6, 1) * stefan_boltzmann * std::pow(warmth, 4));
    set("relief_deviation", 0, draw(0, 900));
    set("relief_slope", 0, draw(0, 0.1));
    const double wetness = draw(0, 0.45);
    for (int k = 0; k < 4; ++k)
      set("soil_moisture", k, wetness);
    for (const BlockPhysics *scheme : schemes)
      scheme->start(*this);
  }

  DrawnColumn(const DrawnColumn &) = delete;
  DrawnColumn &operator=(const DrawnColumn &) = delete;

  bool has(std::string_view name) const override { return fields.count(name) > 0; }

  BlockView<const double> read(std::string_view name) const override
  {
    return {as_numbers(fields.at(std::string(name)).data()), lanes};
  }

  BlockView<double> write(std::string_view name) override
  {
    return {as_numbers(fields.at(std::string(name)).data()), lanes};
  }

  double temperature(int k) const { return read("theta")(k, 0) * exner(k, 0); }

  /// In kg/m².
  double amount(std::initializer_list<const char *> waters) const
  {
    double sum = 0;
    for (const char *name : waters)
      for (int k = 0; k < n_levels && has(name); ++k)
        sum += mass(k, 0) * read(name)(k, 0);
    return sum;
  }

private:
  double draw(double least, double most) { return std::uniform_real_distribution(least, most)(random); }

  BlockView<const double> set(const std::string &name, int level, double value)
  {
    fields[name].resize(n_levels, Pack(0));
    fields[name][level] = value;
    return read(name);
  }

  /// With unstable layers, supersaturation, and gales that are rough from level to level.
  void draw_air(const VerticalGrid &grid, double warmth)
  {
    const double lapse_rate = draw(3e-3, 9e-3);
    const double humidity = draw(0, 1.1);
    const double wind = 40 * std::pow(draw(0, 1), 3);
    double below = surface_pressure[0];
    for (int k = 0; k < n_levels; ++k) {
      const double t = std::max(warmth - lapse_rate * grid.zeta[k], 205.) + draw(-2, 2);
      const double halfway = std::exp(-gravity * grid.weights[k] / (2 * air::gas_constant * t));
      const double p = below * halfway;
      below = p * halfway;
      z = set("z", k, grid.zeta[k]);
      thickness = set("thickness", k, grid.weights[k]);
      pressure = set("pressure", k, p);
      density = set("density", k, p / (air::gas_constant * t));
      exner = set("exner", k, std::pow(p / 1e5, air::gas_constant / air::cp));
      set("theta", k, t / exner(k, 0));
      set("u", k, wind * draw(0.5, 1.5));
      set("v", k, wind * draw(-0.5, 0.5));
      set("vapour", k, std::min(humidity * draw(0.7, 1.2) * over_water.mixing_ratio(t, p), 0.04));
      for (const char *name : {"cloud", "cloud_ice", "rain", "snow", "graupel"})
        if (has(name) && draw(0, 1) < 0.3 && grid.zeta[k] < 12e3)
          set(name, k, 3e-3 * std::pow(draw(0, 1), 6));
    }
  }

  std::mt19937 random;
  std::map<std::string, Array<Pack>, std::less<>> fields;
};
} // namespace bora::internal
