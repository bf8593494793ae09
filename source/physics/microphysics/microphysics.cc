#include <bora/physics/condensing.h>

#include "fields/block.h"
#include "physics/convection/cumulus.h"
#include "physics/microphysics/cloudy_level.h"
#include "physics/microphysics/partial_cloud.h"
#include "physics/suite.h"

namespace bora::internal
{
namespace
{
using Kind = CloudyLevel::Kind;
constexpr std::array<const char *, CloudyLevel::n_kinds> names{"vapour",    "cloud", "rain",
                                                               "cloud_ice", "snow",  "graupel"};

/// With maximum overlap within a cloud, and random overlap between clouds (Geleyn and Hollingsworth 1979).
void derive_cloud_cover(const ColumnBlock &block, BlockView<double> values)
{
  const BlockView<const double> fraction = block.read("cloud_fraction");
  for (int i = 0; i < block.n_columns; ++i) {
    double clear = 1 - fraction(0, i);
    for (int k = 1; k < block.n_levels && clear > 0; ++k)
      clear *= (1 - std::max(fraction(k, i), fraction(k - 1, i))) / (1 - fraction(k - 1, i));
    values[i] = 1 - clear;
  }
}

void derive_precipitable_water(const ColumnBlock &block, BlockView<double> values)
{
  const BlockView<const double> vapour = block.read("vapour");
  for (int i = 0; i < block.n_columns; ++i) {
    values[i] = 0;
    for (int k = 0; k < block.n_levels; ++k)
      values[i] += block.mass(k, i) * vapour(k, i);
  }
}

/// Over water. Most levels need nothing else, so it pays to find this for all at once.
Array<Pack> saturated_vapour(const ColumnBlock &block)
{
  const BlockView<const double> theta = block.read("theta");
  Array<Pack> values;
  values.reserve(block.n_levels * block.n_columns / lanes);
  for (int k = 0; k < block.n_levels; ++k)
    for (int p = 0; p < block.n_columns / lanes; ++p)
      values.push_back(over_water.mixing_ratio(Block::pack(theta, k, p) * Block::pack(block.exner, k, p),
                                               Block::pack(block.pressure, k, p)));
  return values;
}

/// Clouds of drops and of ice, with rain, snow and graupel in the classes of Hong and Lim (2006). It goes
/// once down each column, so precipitation may cross any number of levels in a step (Forbes et al. 2011).
class Microphysics : public BlockPhysics, public Condensing
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add(
        "Resolved clouds", is_resolved,
        "If true, a level is either cloudy or clear, and rain, snow and graupel are carried by the wind. "
        "Otherwise clouds may fill a part of it, and rain and snow land within the step.");
    section.add("Critical humidity", critical_humidity, {0.3, 0.95},
                "On a coarse mesh, the first cloud aloft forms at this relative humidity.");
    section.add("Ice speed", ice_speed, {0, 10},
                "The cloud's ice falls this many times as fast as in Heymsfield and Donner (1990).");
  }

  void declare_fields(FieldRegistry &fields) const override
  {
    for (const Kind kind : carried())
      if (kind < CloudyLevel::ice)
        fields.require(names[kind]);
      else
        fields.declare({names[kind], "1",
                        std::string(kind == CloudyLevel::ice ? "cloud ice" : names[kind]) + " mixing ratio",
                        kind == CloudyLevel::ice ? "cloud_ice_mixing_ratio" : "", FieldSpec::Where::levels,
                        FieldSpec::Life::carried, FieldSpec::Water::ice});
    fields.declare(
        surface_map(summed({"snowfall", "kg m-2", "snow, graupel and ice that have fallen since the start",
                            "snowfall_amount"}),
                    not_negative));
    fields.declare(derived(
        surface_map({"cloud_fraction", "1", "share of a level that clouds fill",
                     "cloud_area_fraction_in_atmosphere_layer", FieldSpec::Where::levels},
                    {0, 1}, false),
        [this](const ColumnBlock &block, BlockView<double> values) { derive_fraction(block, values); }));
    fields.declare(
        derived(surface_map({"cloud_cover", "1", "share of the sky that clouds cover", "cloud_area_fraction"},
                            {0, 1}),
                derive_cloud_cover));
    fields.declare(derived(surface_map({"precipitable_water", "kg m-2", "vapour in the column",
                                        "atmosphere_mass_content_of_water_vapor"},
                                       not_negative),
                           derive_precipitable_water));
  }

  bool evaporates_cloud() const override { return is_resolved; }

  void advance(ColumnBlock &block, double step) const override
  {
    std::vector<std::pair<Kind, BlockView<double>>> waters;
    for (const Kind kind : carried())
      waters.emplace_back(kind, block.write(names[kind]));
    const BlockView<double> theta = block.write("theta");
    const BlockView<double> snowfall = block.write("snowfall");
    const Array<Pack> saturations = saturated_vapour(block);
    const BlockView<const double> saturated(as_numbers(saturations.data()), block.n_columns);
    for (int i = 0; i < block.n_columns; ++i) {
      CloudyLevel::Amounts falling{}; // kg/m²
      const double coarseness = partial_cloud::coarseness(block.spacing[i]);
      double cover = is_resolved ? 1 : 0.1;
      for (int k = block.n_levels - 1; k >= 0; --k) {
        const double mass = block.mass(k, i);
        const CloudyLevel::Setting setting = setting_at(block, k, i, coarseness, step);
        const bool is_clear =
            waters[0].second(k, i) < (1 - (step > 0 ? setting.relative_width : 0)) * saturated(k, i);
        const auto is_empty = [&](const auto &water) { return water.second(k, i) == 0; };
        if (is_clear &&
            ((step == 0 && !is_resolved) ||
             (falling == CloudyLevel::Amounts{} && std::all_of(waters.begin() + 1, waters.end(), is_empty))))
          continue;
        const double temperature = theta(k, i) * block.exner(k, i);
        CloudyLevel level(setting, temperature, falling);
        for (double &amount : level.water)
          amount /= mass;
        for (const auto &[kind, view] : waters)
          level.water[kind] += view(k, i);
        falling = advance_level(level, step, cover);
        for (double &amount : falling)
          amount *= mass;
        theta(k, i) += (level.temperature - temperature) / block.exner(k, i);
        for (const auto &[kind, view] : waters)
          view(k, i) = level.water[kind];
      }
      const double frozen =
          falling[CloudyLevel::ice] + falling[CloudyLevel::snow] + falling[CloudyLevel::graupel];
      snowfall[i] += frozen;
      block.precipitation[i] += falling[CloudyLevel::rain] + frozen;
    }
  }

private:
  std::vector<Kind> carried() const
  {
    std::vector<Kind> kinds{CloudyLevel::vapour, CloudyLevel::cloud, CloudyLevel::ice};
    if (is_resolved)
      kinds.insert(kinds.end(), {CloudyLevel::rain, CloudyLevel::snow, CloudyLevel::graupel});
    return kinds;
  }

  CloudyLevel::Setting setting_at(const ColumnBlock &block, int k, int i, double coarseness,
                                  double step) const
  {
    const double width = is_resolved
                             ? 0
                             : partial_cloud::relative_width(block.pressure(k, i) / block.surface_pressure[i],
                                                             coarseness, 1 - critical_humidity);
    return {block.pressure(k, i), block.density(k, i), block.thickness(k, i), step, width, ice_speed,
            is_resolved};
  }

  /// The @p cover of the precipitation is that of the widest cloud above.
  CloudyLevel::Amounts advance_level(CloudyLevel &level, double step, double &cover) const
  {
    // The stages of a step foresee only the heat of air that is saturated throughout.
    if (step == 0 && !is_resolved)
      level.remove_supersaturation();
    else
      level.adjust();
    if (step == 0 ||
        std::all_of(level.water.begin() + 1, level.water.end(), [](double amount) { return amount == 0; }))
      return {};
    return level.precipitate(cover);
  }

  void derive_fraction(const ColumnBlock &block, BlockView<double> values) const
  {
    const BlockView<const double> temperature = block.read("temperature");
    const BlockView<const double> drops = block.read("cloud");
    const BlockView<const double> ice = block.read("cloud_ice");
    for (int i = 0; i < block.n_columns; ++i) {
      const Cumulus cumulus = Cumulus::in(block, i);
      const double coarseness = partial_cloud::coarseness(block.spacing[i]);
      double bottom = 0;
      for (int k = 0; k < block.n_levels; bottom += block.thickness(k++, i)) {
        const CloudyLevel::Setting setting = setting_at(block, k, i, coarseness, 0);
        const double layered =
            CloudyLevel(setting, temperature(k, i), {0, drops(k, i), 0, ice(k, i)}).cloud_fraction();
        values(k, i) =
            layered + (1 - layered) * cumulus.cover_between(bottom, bottom + block.thickness(k, i));
      }
    }
  }

  bool is_resolved = false;
  double critical_humidity = 0.7;
  double ice_speed = 0.7;
};
} // namespace

std::unique_ptr<Plugin> make_microphysics()
{
  return std::make_unique<Microphysics>();
}
} // namespace bora::internal
