#include "analyses/climatology.h"
#include "parameters/formula.h"
#include "physics/boundary_layer/near_ground.h"
#include "physics/cell_physics.h"
#include "physics/radiation/sky_sampler.h"
#include "physics/radiation/stored_radiation.h"
#include "physics/radiation/sun.h"
#include "physics/suite.h"

#include <random>

namespace bora::internal
{
namespace
{
/// Sunlight and heat radiation. It solves for them now and then in a few columns of each cell, and applies
/// the result at every node and step.
class Radiation : public BlockPhysics, public CellPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add_choice(
        "Method", method, {"automatic", "rrtmgp", "grey"},
        "The library RTE+RRTMGP is accurate, and the grey scheme is rough. Automatic takes the "
        "library if Bora was built with it.");
    section.add_duration("Interval", seconds, positive, "The radiation is solved for this often.");
    section.add("Columns", n_columns, {1, 6},
                "It is solved for in so many columns along each side of a cell.");
    section.add("Irradiance", irradiance, not_negative,
                "The sun gives this much across its beam, in W/m², in the year's mean.");
    section.add("Zenith angle", zenith_angle, {-1, 89},
                "Unless this is negative, the sun stands still at so many degrees from the zenith.");
    section.add("Carbon dioxide", carbon_dioxide, {0, 1e5}, "The air holds so many ppm of it.");
    section.add(
        "Ozone", ozone,
        "This formula of the pressure p in hPa gives the ozone in ppm. If it is empty, a climatology does.");
    section.add("Clouds", sees_clouds, "If false, the radiation sees a clear sky.");
  }

  void declare_fields(FieldRegistry &fields) const override
  {
    fields.require("vapour");
    Sky::fields().declare(fields);
    StoredRadiation::fields().declare(fields);
    fields.declare(surface_map(
        {StoredRadiation::heatings[0], "W kg-1", "heating by longwave radiation", "", Where::levels}, {},
        false));
    fields.declare(surface_map(
        {StoredRadiation::heatings[1], "m2 kg-1", "heating for each unit of sunlight", "", Where::levels}, {},
        false));
    fields.declare(
        surface_map(summed({"outgoing_longwave", "J m-2", "longwave radiation that has left at the top",
                            "integral_wrt_time_of_toa_outgoing_longwave_flux"})));
    fields.declare(surface_map(
        summed({"absorbed_shortwave", "J m-2", "sunlight that the air and the ground have absorbed",
                "integral_wrt_time_of_toa_net_downward_shortwave_flux"})));
  }

  double update_interval() const override { return seconds; }

  void update(const AirFields &air, double later, VolumeFields &stored) const override
  {
    const double days = days_of_year(air.date()) + later / seconds_per_day;
    const SkySampler sampler(air, ozone_on(days), sees_clouds);
    const Sun sun(days, seconds);
    air.space().communicator().fail_together([&] {
      constexpr int cells_at_once = 4;
      for (int first = 0; first < air.space().n_cells(); first += cells_at_once) {
        std::vector<Cell> cells;
        for (int cell = first; cell < std::min(first + cells_at_once, air.space().n_cells()); ++cell)
          cells.push_back(prepare(air, sampler, sun, cell));
        solve(cells);
        for (const Cell &cell : cells)
          keep(cell, air, stored);
      }
    });
    for (VolumeField &field : stored)
      field.fill_spare_lanes();
  }

  void advance(ColumnBlock &block, double step) const override
  {
    const Sun sun(days_of_year(block.date), step);
    ColumnAir air(block);
    const auto stored = StoredRadiation::fields().in(block);
    const auto at_ground = Sky::fields().in(block);
    const std::array heating{block.write(StoredRadiation::heatings[0]),
                             block.write(StoredRadiation::heatings[1])};
    const BlockView<double> outgoing = block.write("outgoing_longwave");
    const BlockView<double> absorbed = block.write("absorbed_shortwave");
    for (int i = 0; i < block.n_columns; ++i) {
      air.load(i);
      const double plain_skin =
          block.surface_temperature[i] > 0 ? block.surface_temperature[i] : air.temperature[0];
      const StoredRadiation::Weather weather{
          irradiance * (zenith_angle >= 0
                            ? fixed_cosine()
                            : sun.strength() * sun.at({block.longitude[i], block.latitude[i]}).cosine),
          block.has("skin_temperature") ? block.read("skin_temperature")[i] : plain_skin,
          block.has("albedo") ? block.read("albedo")[i] : SkySampler::plain_albedo};
      const StoredRadiation::Budget budget =
          stored.load(i).apply(weather, {air.read(heating[0]), air.read(heating[1])}, step, air);
      air.store();
      at_ground.store({budget.shortwave_down, budget.longwave_down}, i);
      outgoing[i] += step * budget.outgoing;
      absorbed[i] += step * budget.absorbed;
    }
  }

private:
  enum class Method
  {
    automatic,
    rrtmgp,
    grey
  };

  struct Cell
  {
    CellParts parts;
    std::vector<SkyColumn> skies = {};
    std::vector<Fluxes> longwave = {};
    std::vector<Fluxes> shortwave = {}; ///< None in the night.
  };

  double fixed_cosine() const { return std::cos(zenith_angle * radians_per_degree); }

  SkySampler::Ozone ozone_on(double days) const
  {
    if (ozone.empty())
      return [days](double pressure, double latitude) {
        return Climatology::ozone()(days, pressure, latitude / radians_per_degree);
      };
    return [formula = Formula(ozone, {"p"}, "Physics/radiation/Ozone")](double pressure, double) {
      return std::clamp(1e-6 * formula({pressure / 100}), 0., 1.);
    };
  }

  Cell prepare(const AirFields &air, const SkySampler &sampler, const Sun &sun, int number) const
  {
    // A node may see the sun when the centres of its cell's parts do not.
    constexpr double dip = 0.12;
    constexpr double lowest_sun = 0.1;
    Cell cell{{air.space(), number, n_columns}};
    bool is_lit = zenith_angle >= 0;
    for (int part = 0; part < cell.parts.size(); ++part) {
      SkyColumn &sky = cell.skies.emplace_back(sampler.column(cell.parts, part));
      const Place place = sampler.place(cell.parts, part);
      const Sun::Light light = sun.at(place);
      is_lit = is_lit || sun.at(place, dip).share > 0;
      sky.cosine =
          zenith_angle >= 0 ? fixed_cosine() : std::max(light.cosine / (light.share + 1e-12), lowest_sun);
      sky.carbon_dioxide = 1e-6 * carbon_dioxide;
      // By the place and the time, so that all partitions and restarts agree.
      std::seed_seq{static_cast<long>(air.space().mesh().key(number)), long{part},
                    std::lround(air.state.time)}
          .generate(&sky.seed, &sky.seed + 1);
    }
    for (SkyColumn &sky : cell.skies)
      sky.cosine = is_lit ? std::min(sky.cosine, 1.) : 0;
    return cell;
  }

  void solve(std::vector<Cell> &cells) const
  {
    const bool is_grey = method == Method::grey || (method == Method::automatic && !has_rrtmgp());
    const RadiativeTransfer &transfer = is_grey ? grey_transfer() : rrtmgp_transfer();
    for (const bool is_sunlight : {false, true}) {
      RadiativeTransfer::SkyColumns columns;
      std::vector<std::vector<Fluxes> *> owners;
      for (Cell &cell : cells)
        for (const SkyColumn &sky : cell.skies)
          if (!is_sunlight || sky.cosine > 0) {
            columns.push_back(&sky);
            owners.push_back(is_sunlight ? &cell.shortwave : &cell.longwave);
          }
      if (columns.empty())
        continue;
      std::vector<Fluxes> fluxes = is_sunlight ? transfer.shortwave(columns) : transfer.longwave(columns);
      for (std::size_t c = 0; c < fluxes.size(); ++c)
        owners[c]->push_back(std::move(fluxes[c]));
    }
  }

  static void keep(const Cell &cell, const AirFields &air, VolumeFields &stored)
  {
    const int n_levels = air.columns().n_levels();
    const auto field = [&](const std::string &name) -> VolumeField & {
      return stored[air.table()[name].index];
    };
    std::vector<StoredRadiation> numbers;
    for (int part = 0; part < cell.parts.size(); ++part)
      numbers.push_back(StoredRadiation::of(cell.skies[part], n_levels, cell.longwave[part],
                                            cell.shortwave.empty() ? nullptr : &cell.shortwave[part]));
    for (const auto &entry : StoredRadiation::fields().all())
      cell.parts.spread([&](int part) { return numbers[part].*entry.member; }, field(entry.field.name), 0);
    for (int band = 0; band < 2; ++band) {
      const std::vector<Fluxes> &fluxes = band == 0 ? cell.longwave : cell.shortwave;
      VolumeField &heating = field(StoredRadiation::heatings[band]);
      for (int k = 0; k < n_levels; ++k)
        cell.parts.spread(
            [&](int part) {
              const SkyColumn &sky = cell.skies[part];
              const double mass = (sky.face_pressure[k] - sky.face_pressure[k + 1]) /
                                  (air.setting.gravity * (1 + water::epsilon * sky.vapour[k]));
              return fluxes.empty() ? 0 : (fluxes[part].net_down(k + 1) - fluxes[part].net_down(k)) / mass;
            },
            heating, k);
    }
  }

  Method method = Method::automatic;
  double seconds = 3 * 3600;
  int n_columns = 2;
  double irradiance = 1361;
  double zenith_angle = -1;
  double carbon_dioxide = 400;
  std::string ozone;
  bool sees_clouds = true;
};
} // namespace

std::unique_ptr<Plugin> make_radiation()
{
  return std::make_unique<Radiation>();
}
} // namespace bora::internal
