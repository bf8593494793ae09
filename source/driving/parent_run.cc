#include "driving/parent_run.h"

#include <bora/physics/water.h>

#include "analyses/sounding.h"
#include "dates_and_units/date_text.h"
#include "files/run_files.h"
#include "input/region_input.h"
#include "parameters/parameter_values.h"

#include <numeric>

namespace bora::internal
{
namespace
{
namespace fs = std::filesystem;
using Weights = std::array<double, max_size>;

std::string parent_name(const fs::path &folder)
{
  return text("Boundary/Parent '", folder.string(), "'");
}

/// The numbers of the states that a run needs, by their times since its @p start.
std::map<double, unsigned> needed_states(const fs::path &folder, double start, double duration)
{
  if (!fs::is_directory(folder))
    throw InputError(parent_name(folder) +
                     " does not exist. Name the folder of a run, or its parameter file.");
  const std::map<unsigned, NestingHead> heads = read_nesting_heads(folder);
  if (heads.empty())
    throw InputError(parent_name(folder) + " holds no states for a region. Run the parent again, with an "
                                           "Output/Nesting interval such as 3 h.");
  const double round_off = 1e-12 * (start + duration);
  std::map<double, unsigned> states;
  std::vector<std::string> stored;
  for (const auto &[index, head] : heads) {
    stored.push_back(spell_duration(head.time));
    if (head.time >= start - round_off && (states.empty() || states.rbegin()->first < duration - round_off)) {
      if (!states.empty() && index != states.rbegin()->second + 1)
        throw InputError(text(parent_name(folder), " has a gap before ", stored.back(), ", as ",
                              run_files::nesting_head(index - 1), " is missing. Run the parent again."));
      states[std::abs(head.time - start) <= round_off ? 0 : head.time - start] = index;
    }
  }
  if (states.empty() || states.begin()->first > 0 || states.rbegin()->first < duration - round_off)
    throw InputError(text(parent_name(folder), " has states at ", listed(stored),
                          ", but the region needs one at ", spell_duration(start),
                          ", and further ones up to ", spell_duration(start + duration),
                          ". Change Boundary/Start or Time/End, or let the parent run longer."));
  return states;
}

std::string date_after(const std::string &date, double seconds)
{
  const std::optional<DateChoice> parsed = parse_date(date);
  const std::optional<double> start = parsed ? Calendar().seconds(real_date(parsed->date)) : std::nullopt;
  return start && seconds > 0 ? Calendar().date(*start + seconds).spelled() : date;
}

/// The values at a point of the Lagrange polynomials of @p n Gauss nodes.
Weights lagrange_values(int n, double at)
{
  const std::vector<double> &nodes = gauss(n).nodes;
  Weights values{};
  values.fill(1);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      values[i] *= j == i ? 1 : (at - nodes[j]) / (nodes[i] - nodes[j]);
  return values;
}
} // namespace

void require_fit(const NestingHead &parent, const std::string &name, const Region &region,
                 const CaseContext &context)
{
  if (parent.planet.radius != context.planet.radius || parent.planet.gravity != context.planet.gravity)
    throw InputError(text(name, " is on a planet with a radius of ", parent.planet.radius,
                          " m and a gravity of ", parent.planet.gravity,
                          " m/s². Give the region the same subsection Planet."));
  if (context.height > parent.vertical.lid)
    throw InputError(text(name, " ends at its lid of ", parent.vertical.lid,
                          " m, but the region needs air up to ", context.height,
                          " m. Lower the region's Vertical/Lid, or raise the parent's."));
  if (context.is_moist &&
      std::none_of(parent.tracers.begin(), parent.tracers.end(), [](const auto &t) { return t.is_water; }))
    throw InputError(name + " is dry, but the region is moist. Give the parent a moist scheme, or "
                            "the region none, in Physics/Schemes.");
  if (!parent.region)
    return;
  double nearest = HUGE_VAL;
  for (const Vector3 &point : region.lattice()) {
    if (!parent.region->holds(point))
      throw InputError(text(name, " does not cover the region, which needs ", bounds_text(region),
                            ". It lies within ", bounds_text(*parent.region), ", and lacks ",
                            position_text(Place::toward(point)),
                            ". Enlarge the parent, or change Mesh/Centre, Width or Length."));
    const Shares at = parent.region->shares(point);
    for (int d = 0; d < 2; ++d)
      nearest =
          std::min(nearest, std::min(at[d], 1 - at[d]) * parent.region->angles[d] * parent.planet.radius);
  }
  if (nearest < 0.99 * parent.zone_width)
    context.log(text("Warning: The region comes within ", std::round(nearest), " m of a side of ", name,
                     ", whose relaxation zone is ", std::round(parent.zone_width),
                     " m wide. Enlarge the parent."));
}

ParentRun::ParentRun(const fs::path &folder, const Region &region, double start, double duration,
                     const CaseContext &context)
    : folder(folder), indices([&] {
        std::vector<unsigned> numbers;
        for (const auto &[time, index] : needed_states(folder, start, duration)) {
          times.push_back(time);
          numbers.push_back(index);
        }
        return numbers;
      }()),
      head(NestingHead::read(folder / run_files::nesting_head(indices[0]))), grid(head.vertical),
      cells(folder, indices[0], head, region)
{
  require_fit(head, parent_name(folder), region, context);
  for (const unsigned index : indices)
    for (std::size_t rank = 0,
                     end = NestingHead::read(folder / run_files::nesting_head(index)).first_cells.size() - 1;
         rank < end; ++rank)
      if (const std::string piece = run_files::nesting_piece(index, static_cast<int>(rank));
          !fs::is_regular_file(folder / piece))
        throw InputError(text(parent_name(folder), " lacks ", piece, ". Run the parent again."));
  for (std::size_t t = 0; context.is_moist && t < head.tracers.size(); ++t)
    if (const std::string &name = head.tracers[t].name;
        head.tracers[t].is_water && std::count(context.tracers.begin(), context.tracers.end(), name) > 0)
      inherited_water.emplace_back(t, name == "vapour" ? 0 : 1);
  date = date_after(head.start_date, start);
  context.log(text("The start and the sides follow ", times.size(), " states of ", folder.string(), ", from ",
                   date, " to ", date_after(date, times.back()), "."));
}

const ParentRun::CellValues &ParentRun::read(std::int64_t cell, double time) const
{
  constexpr std::size_t most_kept = 64;
  const unsigned index = indices[std::lower_bound(times.begin(), times.end(), time) - times.begin()];
  if (time != open_time || known.size() > most_kept) {
    open_head = NestingHead::read(folder / run_files::nesting_head(index));
    if (open_head.first_cells.back() != head.first_cells.back() ||
        open_head.tracers.size() != head.tracers.size())
      throw InputError(parent_name(folder) + " has been replaced by another run. Restore it.");
    pieces.clear();
    known.clear();
    open_time = time;
  }
  if (const auto found = known.find(cell); found != known.end())
    return found->second;
  const std::vector<std::int64_t> &firsts = open_head.first_cells;
  const std::size_t rank = std::upper_bound(firsts.begin(), firsts.end(), cell) - firsts.begin() - 1;
  const NestingPiece &piece =
      pieces
          .try_emplace(rank, folder / run_files::nesting_piece(index, static_cast<int>(rank)), open_head,
                       firsts[rank + 1] - firsts[rank])
          .first->second;
  CellValues &values = known[cell] = {piece.size(cell - firsts[rank]), piece.values(cell - firsts[rank])};
  const std::size_t n_nodes = static_cast<std::size_t>(values.size) * values.size;
  double *value = &values.values[n_nodes * (1 + first_nested_tracer * grid.n_levels())];
  for (const NestingHead::Tracer &tracer : open_head.tracers)
    for (std::size_t i = 0; i < n_nodes * grid.n_levels(); ++i)
      *value++ *= tracer.scale();
  return values;
}

const ParentRun::Column &ParentRun::column(const Place &place, double time) const
{
  const std::array key{place.longitude, place.latitude, time};
  if (key == last.key)
    return last;
  const std::optional<ParentCells::Site> site = cells.find(place.up());
  if (!site)
    throw InputError(
        text(parent_name(folder), " has no cell at ", position_text(place), ". Run the parent again."));
  const CellValues &cell = read(site->cell, time);
  const int n = cell.size;
  const Weights along_x = lagrange_values(n, site->at.x);
  const Weights along_y = lagrange_values(n, site->at.y);
  last.values.assign(cell.values.size() / n / n, 0);
  const double *value = cell.values.data();
  for (double &sum : last.values)
    for (int node = 0; node < n * n; ++node)
      sum += along_x[node % n] * along_y[node / n] * *value++;
  last.ground = last.values.front();
  last.values.erase(last.values.begin());
  last.key = key;
  last.east = place.east();
  last.north = place.north();
  last_height = NAN;
  return last;
}

const std::vector<double> &ParentRun::point(const Location &location, double z, double time) const
{
  const Column &here = column(location.place, time);
  if (std::exchange(last_height, z) == z)
    return last_point;
  const double zeta = z > here.ground ? grid.zeta_at(z, here.ground) : 0;
  const auto layer = static_cast<int>(std::upper_bound(grid.edges.begin() + 1, grid.edges.end() - 1, zeta) -
                                      grid.edges.begin()) -
                     1;
  const Weights weights =
      lagrange_values(grid.layer_size, (zeta - grid.edges[layer]) / grid.half_thickness(layer) - 1);
  last_point.resize(first_nested_tracer + head.tracers.size());
  for (std::size_t f = 0; f < last_point.size(); ++f)
    last_point[f] = std::inner_product(weights.begin(), weights.begin() + grid.layer_size,
                                       &here.values[f * grid.n_levels() + layer * grid.layer_size], 0.);
  for (std::size_t t = 0; t < head.tracers.size(); ++t) {
    const auto [lowest, highest] = open_head.tracers[t].range;
    last_point[first_nested_tracer + t] =
        std::min(std::max(last_point[first_nested_tracer + t], lowest), highest);
  }
  return last_point;
}

AirValues ParentRun::air(const Location &location, double z, double time) const
{
  const std::vector<double> &values = point(location, z, time);
  const Column &here = last;
  const double height = std::max(z, here.ground);
  double exner = head.reference.exner(height) + values[nested_exner];
  double theta = head.reference.theta(height) + values[nested_theta];
  if (z < here.ground) { // A valley's air continues the parent's with the standard lapse rate.
    const double temperature = theta * exner;
    const double warming = 1 + standard_lapse_rate * (here.ground - z) / temperature;
    exner *= std::pow(warming, head.planet.gravity / (air::cp * standard_lapse_rate));
    theta = warming * temperature / exner;
  }

  // The region adds the weight of the water that it takes over. The rest stays in θ.
  std::array<double, 2> water{};
  for (const auto &[t, phase] : inherited_water)
    water[phase] += values[first_nested_tracer + t];
  const Vector3 wind{values[nested_wind], values[nested_wind + 1], values[nested_wind + 2]};
  return {exner,
          theta / water::density_factor(water[0], water[1]),
          {dot(wind, here.east), dot(wind, here.north)},
          values[nested_w]};
}

std::optional<double> ParentRun::tracer(const std::string &name, const Location &location, double z,
                                        double time) const
{
  for (std::size_t t = 0; t < head.tracers.size(); ++t)
    if (head.tracers[t].name == name)
      return point(location, z, time)[first_nested_tracer + t];
  return {};
}
} // namespace bora::internal
