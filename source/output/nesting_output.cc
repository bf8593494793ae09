#include "output/nesting_output.h"

#include "columns/cartesian_wind.h"
#include "files/atomic_file.h"
#include "files/run_files.h"
#include "formats/netcdf_lock.h"
#include "output/netcdf_writing.h"

#include <netcdf.h>

namespace bora::internal
{
namespace fs = std::filesystem;

NestingOutput::NestingOutput(fs::path run_folder, NestingHead head, const Communicator &ranks,
                             std::optional<double> resume_time)
    : folder(std::move(run_folder)), head(std::move(head))
{
  ranks.on_root([&] {
    for (const auto &[number, stored] : read_nesting_heads(folder))
      index = stored.time <= resume_time.value_or(-1) ? number + 1 : index;
    for (const auto &[path, number] : run_files::find_nestings(folder))
      if (number >= index)
        fs::remove(path);
  });
  index = static_cast<unsigned>(ranks.max(index));
}

void NestingOutput::write(double time, const AirFields &air)
{
  const Communicator &ranks = air.space().communicator();
  head.time = time;
  head.first_cells = air.space().mesh().partition();
  head.tracers.clear();
  for (const AirField *field : air.table().in(AirField::Storage::tracers)) {
    const VolumeField &values = air.state.tracers[field->index];
    const auto [least, greatest] =
        std::minmax_element(as_numbers(values.column(0)), as_numbers(values.column(0) + values.size()));
    head.tracers.push_back(
        {field->name, {ranks.min(*least), ranks.max(*greatest)}, field->water != FieldSpec::Water::none});
  }
  const VolumeFields wind = CartesianWind<double>(air.columns()).components(air["u"], air["v"]);
  ranks.on_root([&] { fs::create_directories(folder / run_files::nesting_folder); });
  ranks.fail_together([&] { write_piece(air, wind); });
  ranks.on_root([&] { head.write(folder / run_files::nesting_head(index)); });
  ++index;
}

void NestingOutput::write_piece(const AirFields &air, const VolumeFields &wind) const
{
  const Space &space = air.space();
  const AirVariables q(air.state.variables);
  const VolumeField ground(space, air.columns().ground());
  std::vector<std::pair<const VolumeField *, double>> fields{
      {&ground, 1}, {&q.exner, 1}, {&q.theta, 1}, {&q.w, 1}};
  for (const VolumeField &component : wind)
    fields.emplace_back(&component, 1);
  for (std::size_t t = 0; t < head.tracers.size(); ++t)
    fields.emplace_back(&air.state.tracers[t], head.tracers[t].scale());

  std::vector<double> points;
  std::vector<int> degrees;
  std::vector<float> values;
  std::vector<double> in_cell;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    for (const double y : lobatto(nested_points).nodes)
      for (const double x : lobatto(nested_points).nodes) {
        const Vector3 point = space.chart(cell).point({x, y});
        points.insert(points.end(), {point.x, point.y, point.z});
      }
    degrees.push_back(space.degree(cell));
    for (const auto &[field, scale] : fields) {
      in_cell.resize(field->size_in(cell));
      field->read_cell(cell, in_cell.data());
      for (const double value : in_cell)
        values.push_back(static_cast<float>(value / scale));
    }
  }

  const fs::path path = folder / run_files::nesting_piece(index, space.communicator().rank());
  const std::array<std::tuple<const char *, nc_type, std::size_t, const void *>, 3> variables{
      {{"points", NC_DOUBLE, points.size(), points.data()},
       {"degree", NC_INT, degrees.size(), degrees.data()},
       {"values", NC_FLOAT, values.size(), values.data()}}};
  const NetcdfLock lock;
  const int file = create_appendable_draft(path);
  int id = 0;
  check_writing(nc_set_fill(file, NC_NOFILL, &id), path);
  for (const auto &[name, type, size, data] : variables) {
    int dimension = 0;
    check_writing(nc_def_dim(file, text("n_", name).c_str(), size, &dimension), path);
    check_writing(nc_def_var(file, name, type, 1, &dimension, &id), path);
  }
  end_definitions(file, path);
  id = 0;
  for (const auto &[name, type, size, data] : variables)
    check_writing(nc_put_var(file, id++, data), path);
  check_writing(nc_close(file), path);
  publish_draft(path);
}
} // namespace bora::internal
