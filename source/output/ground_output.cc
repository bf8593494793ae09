#include "output/ground_output.h"

#include "fields/frame_position.h"
#include "files/run_files.h"
#include "output/air_variables.h"

#include <cmath>

namespace bora::internal
{
namespace
{
std::vector<std::string> sources_in(const FieldTable &table)
{
  std::vector<std::string> names;
  for (const char *name : {"rain_rate", "updraught_helicity"})
    if (table.find_own(name) != nullptr)
      names.emplace_back(name);
  return names;
}

double monotone_value(const VolumeField &field, const Site &site)
{
  const int n = field.space().size(Kind::pressure, site.cell);
  const std::size_t first = field.space().first_node(Kind::pressure, site.cell);
  const auto along_x = monotone_weights(n, site.at.x);
  const auto along_y = monotone_weights(n, site.at.y);
  double sum = 0;
  for (int q = 0; q < n * n; ++q)
    sum += along_x[q % n] * along_y[q / n] * field.at(first + std::size_t{lanes} * q, 0);
  return sum;
}
} // namespace

GroundOutput::GroundOutput(const AirFields &air, std::filesystem::path run_folder, FieldLayout of_fields,
                           std::optional<double> resume_time)
    : space(air.space()), folder(std::move(run_folder)), layout(std::move(of_fields)), box(layout.grid),
      sources(sources_in(air.table())), sampler(space, box, sources.size()), time(air.state.time),
      offset(FramePosition(air.state.memory).offset), extent{{0, 0}, {box.columns.size, box.rows.size}},
      extent_of_file(extent)
{
  layout.single_precision = false; // A resumed run continues from the file's numbers.
  for (const std::string &source : sources)
    layout.variables.push_back(source == "rain_rate"
                                   ? variable_of(air.table()["precipitation"])
                                   : FieldVariable{"updraught_helicity_swath", "m2 s-2",
                                                   "greatest updraught helicity so far", "",
                                                   internal::Extent::plane, "time: maximum"});
  space.communicator().on_root([&] {
    maps.assign(sources.size(), std::vector<double>(extent.size()));
    if (resume_time)
      restore(*resume_time);
  });
}

FieldLayout GroundOutput::layout_of(const Extent &part) const
{
  const auto axis_of = [&](int d) {
    const auto edge = [&](long point) { return axis(d).lower + static_cast<double>(point) * spacing(d); };
    return GridAxis{static_cast<unsigned>(part.size(d)), edge(part.first[d]), edge(part.end[d])};
  };
  FieldLayout result = layout;
  result.grid = {false, axis_of(0), axis_of(1), {false, {0}}};
  return result;
}

void GroundOutput::restore(double resume_time)
{
  for (int d = 0; d < 2; ++d) {
    const std::vector<double> points = FieldFile::coordinate(folder / run_files::ground, d == 0 ? "x" : "y");
    if (points.empty())
      return;
    extent_of_file.first[d] = std::lround((points.front() - axis(d).centre(0)) / spacing(d));
    extent_of_file.end[d] = extent_of_file.first[d] + static_cast<long>(points.size());
  }
  extent = extent_of_file;
  file.emplace(folder / run_files::ground, layout_of(extent), resume_time);
  for (std::size_t v = 0; v < maps.size(); ++v) {
    maps[v] = file->read_latest(layout.variables[v].name);
    maps[v].resize(extent.size());
  }
  saved_time = resume_time;
}

std::vector<double> GroundOutput::widened(const std::vector<double> &map, const Extent &from) const
{
  std::vector<double> wider(extent.size());
  for (long row = from.first[1]; row < from.end[1]; ++row)
    std::copy_n(&map[from.index(from.first[0], row)], from.size(0), &wider[extent.index(from.first[0], row)]);
  return wider;
}

void GroundOutput::cover(const std::array<double, 2> &shift)
{
  const Extent old = extent;
  for (int d = 0; d < 2; ++d) {
    const long size = axis(d).size;
    const auto nearest = static_cast<long>(std::floor(shift[d]));
    const long growth = size / 8 + 1; // The file is copied each time.
    while (space.domain().is_open(d) && nearest < extent.first[d])
      extent.first[d] -= growth;
    while (space.domain().is_open(d) && nearest + size >= extent.end[d])
      extent.end[d] += growth;
  }
  for (std::size_t v = 0; extent.size() > old.size() && v < maps.size(); ++v)
    maps[v] = widened(maps[v], old);
}

template <typename Take>
void GroundOutput::lay_down(const std::vector<double> &map, const std::array<double, 2> &shift,
                            const Take &take) const
{
  // Each point of the box overlaps two of the ground's along each axis.
  std::vector<double> laid(extent.size());
  const auto overlap = [&](int d, unsigned point, int side) {
    const double whole = std::floor(shift[d]);
    const long size = axis(d).size;
    const long under = static_cast<long>(whole) + point + side;
    return std::pair(space.domain().is_open(d) ? under : (under % size + size) % size,
                     side == 0 ? 1 - (shift[d] - whole) : shift[d] - whole);
  };
  for (unsigned row = 0; row < box.rows.size; ++row)
    for (unsigned column = 0; column < box.columns.size; ++column)
      for (int corner = 0; corner < 4; ++corner) {
        const auto [i, width] = overlap(0, column, corner % 2);
        const auto [j, length] = overlap(1, row, corner / 2);
        laid[extent.index(i, j)] += width * length * map[std::size_t{row} * box.columns.size + column];
      }
  for (std::size_t i = 0; i < laid.size(); ++i)
    take(i, laid[i]);
}

void GroundOutput::follow(const AirFields &air)
{
  const double step = air.state.time - std::exchange(time, air.state.time);
  const std::array<double, 2> before = std::exchange(offset, FramePosition(air.state.memory).offset);
  std::vector<const VolumeField *> fields;
  for (const std::string &name : sources)
    fields.push_back(&air[name]);
  std::vector<std::vector<double>> in_box(sources.size());
  sampler.gather(
      [&](const std::vector<Site> &sites, std::vector<double> &values) {
        for (const VolumeField *field : fields)
          for (const Site &site : sites)
            values.push_back(monotone_value(*field, site));
      },
      [&](const GridSampler::Rows &rows) {
        for (std::size_t v = 0; v < in_box.size(); ++v)
          for (const double value : rows.layers(v))
            in_box[v].push_back(value);
      });

  space.communicator().on_root([&] {
    for (std::size_t v = 0; v < maps.size(); ++v) {
      const bool is_rain = sources[v] == "rain_rate"; // Which is the step's mean.
      std::array<double, 2> shift{};
      for (int d = 0; d < 2; ++d)
        shift[d] = (is_rain ? (before[d] + offset[d]) / 2 : offset[d]) / spacing(d);
      cover(shift);
      lay_down(in_box[v], shift, [&](std::size_t i, double value) {
        maps[v][i] = is_rain ? maps[v][i] + step * value : std::max(maps[v][i], value);
      });
    }
  });
}

void GroundOutput::widen_file()
{
  const std::filesystem::path path = folder / run_files::ground;
  {
    FieldFile wider(folder / run_files::wider_ground, layout_of(extent));
    const std::vector<double> times = FieldFile::coordinate(path, "time");
    for (std::size_t record = 0; record < times.size(); ++record) {
      for (const FieldVariable &variable : layout.variables)
        wider.write(variable.name, 0, widened(file->read(variable.name, record), extent_of_file));
      wider.commit(times[record]);
    }
  }
  file.reset();
  std::filesystem::rename(folder / run_files::wider_ground, path);
  file.emplace(path, layout_of(extent), saved_time);
}

void GroundOutput::save()
{
  space.communicator().on_root([&] {
    if (saved_time == time)
      return;
    if (!file)
      file.emplace(folder / run_files::ground, layout_of(extent));
    else if (extent.size() > extent_of_file.size())
      widen_file();
    extent_of_file = extent;
    for (std::size_t v = 0; v < maps.size(); ++v)
      file->write(layout.variables[v].name, 0, maps[v]);
    file->commit(time);
    saved_time = time;
  });
}
} // namespace bora::internal
