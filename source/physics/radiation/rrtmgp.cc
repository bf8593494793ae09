#include <bora/base/errors.h>
#include <bora/base/installation.h>

#include "physics/radiation/transfer.h"

#ifdef BORA_RRTMGP_TABLES
#include "formats/netcdf_source.h"

#include <filesystem>
#include <random>

namespace bora::internal
{
using In = const double *;
using Marks = const signed char *;

extern "C" {
void bora_rrtmgp_load(int which);
int bora_rrtmgp_points(int which);
void bora_rrtmgp_longwave(int n, int m, In p, In p_face, In t, In t_face, In fractions, In cloud,
                          Marks cloudy, In skin, double *up, double *down, double *slope);
void bora_rrtmgp_shortwave(int n, int m, In p, In p_face, In t, In fractions, In cloud, Marks cloudy,
                           In cosine, In albedo, double *up, double *down);
}

namespace
{
const NetcdfSource *open_table = nullptr; ///< While Fortran loads it.
thread_local std::string complaint;       ///< An exception must not pass through Fortran.

void check_complaint()
{
  if (!complaint.empty())
    throw NumericalError("the radiation refuses the air (" + std::exchange(complaint, {}) + ")");
}

/// Some columns as the library takes them: side by side, and within the ranges of its tables.
class Batch
{
public:
  explicit Batch(const RadiativeTransfer::SkyColumns &columns)
      : columns(columns), n(static_cast<int>(columns.size())), m(columns[0]->size()), up(n * (m + 1)),
        down(up)
  {
    const auto temperate = [](double temperature) { return std::clamp(temperature, 161., 354.); };
    append(p_face, m + 1, [&](const SkyColumn &sky, int k) {
      return std::clamp(sky.face_pressure[k], 1.01 + 1e-3 * (m - k), 109600. - k);
    });
    for (int j = 0; j < n * m; ++j)
      p.push_back((p_face[j] + p_face[j + n]) / 2);
    append(t_face, m + 1, [&](const SkyColumn &sky, int k) { return temperate(sky.face_temperature[k]); });
    append(t, m, [&](const SkyColumn &sky, int k) { return temperate(sky.temperature[k]); });
    append(skin, 1, [&](const SkyColumn &sky, int) { return temperate(sky.skin_temperature); });
    append(cosine, 1, [](const SkyColumn &sky, int) { return sky.cosine; });
    append(albedo, 1, [](const SkyColumn &sky, int) { return sky.albedo; });

    append(gases, m, [](const SkyColumn &sky, int k) { return std::clamp(sky.vapour[k], 0., 1.); });
    append(gases, m, [](const SkyColumn &sky, int k) { return sky.ozone[k]; });
    append(gases, m, [](const SkyColumn &sky, int) { return sky.carbon_dioxide; });
    // CH₄, N₂O, O₂, N₂, and the CFCs 11 and 12, of which the first stands for all other trace gases too.
    for (const double fraction : {1.85e-6, 3.25e-7, 0.209, 0.781, 8e-10, 5e-10})
      gases.insert(gases.end(), n * m, fraction);

    append(cloud, m, [](const SkyColumn &sky, int k) { return sky.liquid[k]; });
    append(cloud, m, [](const SkyColumn &sky, int k) { return sky.ice[k]; });
    for (const double micrometres : {9., 60.}) // The radius of the drops, and the diameter of the crystals.
      cloud.insert(cloud.end(), n * m, micrometres);
  }

  std::vector<Fluxes> longwave()
  {
    Profile slope = up;
    bora_rrtmgp_longwave(n, m, p.data(), p_face.data(), t.data(), t_face.data(), gases.data(), cloud.data(),
                         draw_clouds(0).data(), skin.data(), up.data(), down.data(), slope.data());
    std::vector<Fluxes> fluxes = results(Profile(n, 1));
    for (int i = 0; i < n; ++i)
      fluxes[i].window = slope[m * n + i] / slope[i];
    return fluxes;
  }

  std::vector<Fluxes> shortwave()
  {
    bora_rrtmgp_shortwave(n, m, p.data(), p_face.data(), t.data(), gases.data(), cloud.data(),
                          draw_clouds(1).data(), cosine.data(), albedo.data(), up.data(), down.data());
    return results(cosine);
  }

private:
  template <typename Value>
  void append(Profile &values, int count, const Value &value) const
  {
    for (int k = 0; k < count; ++k)
      for (const SkyColumn *column : columns)
        values.push_back(value(*column, k));
  }

  /// Each g-point gets cloudy and clear layers of its own (Pincus et al. 2003). Clouds that touch overlap as
  /// much as they can, and others at random (Räisänen et al. 2004).
  std::vector<signed char> draw_clouds(int which) const
  {
    const int n_points = bora_rrtmgp_points(which);
    std::vector<signed char> cloudy(n * m * n_points);
    for (int i = 0; i < n; ++i) {
      const Profile &fraction = columns[i]->cloud_fraction;
      std::minstd_rand random(columns[i]->seed + which);
      for (int g = 0; g < n_points; ++g) {
        double rank = 1, below = 0; // A layer is cloudy for the ranks under its fraction.
        for (int k = 0; k < m; below = fraction[k++])
          if (fraction[k] > 0) {
            if (rank >= below)
              rank = below + (1 - below) * static_cast<double>(random()) / std::minstd_rand::modulus;
            cloudy[(g * m + k) * n + i] = rank < fraction[k] ? 1 : 0;
          }
      }
    }
    return cloudy;
  }

  std::vector<Fluxes> results(const Profile &units) const
  {
    check_complaint();
    std::vector<Fluxes> fluxes(n);
    for (int j = 0; j < n * (m + 1); ++j) {
      fluxes[j % n].up.push_back(up[j] / units[j % n]);
      fluxes[j % n].down.push_back(down[j] / units[j % n]);
    }
    return fluxes;
  }

  const RadiativeTransfer::SkyColumns &columns;
  int n;
  int m;
  Profile up, down, p, p_face, t, t_face, gases, cloud, skin, cosine, albedo;
};

class Rrtmgp : public RadiativeTransfer
{
public:
  Rrtmgp()
  {
    const std::string installed = resource_folder() + "/rrtmgp";
    const std::string folder = std::filesystem::exists(installed) ? installed : BORA_RRTMGP_TABLES;
    int which = 0;
    for (const char *name : {"gas-lw-g128", "gas-sw-g112", "clouds-lw-bnd", "clouds-sw-bnd"}) {
      const NetcdfSource table(text(folder, "/rrtmgp-", name, ".nc"));
      open_table = &table;
      bora_rrtmgp_load(which++);
      open_table = nullptr;
      check_complaint();
    }
  }

  std::vector<Fluxes> longwave(const SkyColumns &columns) const override { return Batch(columns).longwave(); }
  std::vector<Fluxes> shortwave(const SkyColumns &columns) const override
  {
    return Batch(columns).shortwave();
  }
};

std::vector<std::size_t> shape_of(const char *name)
{
  std::vector<std::size_t> lengths;
  for (const NetcdfSource::Dimension &dimension : open_table->variable(name).dimensions)
    lengths.push_back(dimension.length);
  return lengths;
}
} // namespace

extern "C" {
void bora_rrtmgp_complain(const char *message)
{
  complaint = complaint.empty() ? message : complaint;
}

void bora_table_shape(const char *name, int *extents)
{
  const std::vector<std::size_t> lengths = shape_of(name);
  std::fill_n(extents, 4, 1);
  std::copy(lengths.rbegin(), lengths.rend(), extents);
}

void bora_table_numbers(const char *name, double *values)
{
  const std::vector<std::size_t> lengths = shape_of(name);
  const std::vector<double> all =
      open_table->read(open_table->variable(name), std::vector<std::size_t>(lengths.size()), lengths);
  std::copy(all.begin(), all.end(), values);
}

void bora_table_text(const char *name, char *letters)
{
  const std::string all = open_table->read_text(open_table->variable(name));
  std::copy(all.begin(), all.end(), letters);
}
}

bool has_rrtmgp()
{
  return true;
}

const RadiativeTransfer &rrtmgp_transfer()
{
  static const Rrtmgp library;
  return library;
}
} // namespace bora::internal
#else
namespace bora::internal
{
bool has_rrtmgp()
{
  return false;
}

const RadiativeTransfer &rrtmgp_transfer()
{
  throw InputError(
      "Bora was built without RTE+RRTMGP. Build it with contrib/run, which fetches that library, or "
      "set Physics/radiation/Method = grey.");
}
} // namespace bora::internal
#endif
